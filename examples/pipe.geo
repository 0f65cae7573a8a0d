// A quarter of a steel pipe in its insulation. Mesh it with: gmsh -2 pipe.geo
radius[] = {1, 1.3, 2};
Point(1) = {0, 0, 0};
For i In {0:2}
  Point(10 + i) = {radius[i], 0, 0};
  Point(20 + i) = {0, radius[i], 0};
  Circle(1 + i) = {10 + i, 1, 20 + i};
EndFor
For i In {0:1}
  Line(10 + i) = {10 + i, 11 + i};
  Line(20 + i) = {20 + i, 21 + i};
  Curve Loop(1 + i) = {10 + i, 2 + i, -(20 + i), -(1 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
Recombine Surface{1};
Mesh.MeshSizeMax = 0.2;

Physical Curve("inside") = {1};
Physical Curve("outside") = {3};
Physical Surface("steel") = {1};
Physical Surface("insulation") = {2};
