-- At degree 1 the gradient converges at order 3 and the solution at order 4, here on trapezoids.
local wg = require "polywg"

local meshes = {}
for i = 1, 5 do
  meshes[i] = wg.mesh.rectangle { n = 2 << i, cells = "trapezoid" }
end
local study = wg.convergence { meshes = meshes, degree = 1, exact = "sin(pi*x) * sin(pi*y)" }
print(study)
study:write "convergence.csv"
study:plot("convergence.svg", { y = { "gradient", "l2" }, y_label = "error", width = 400 })
assert(math.abs(study[5].gradient_rate - 3) < 0.05 and math.abs(study[5].l2_rate - 4) < 0.05)
