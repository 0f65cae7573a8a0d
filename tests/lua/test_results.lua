-- The stages, probes, samples and studies.
local wg = require "polywg"
local check = require "check"

local mesh = wg.mesh.rectangle { n = 6, cells = "hexagon" }
local cubic = wg.solve { mesh = mesh, source = "-6*x", dirichlet = "x^3 + x*y" }

check.case("probes find every vertex, and nothing outside", function()
  for _, scale in ipairs { 1, 1e-9 } do
    for _, grid in ipairs { mesh, wg.mesh.box { n = 3, cells = "wedge" } } do
      local turned = grid:map(function(x, y, z)
        return scale * (0.8 * x - 0.6 * y + 7), scale * (0.6 * x + 0.8 * y), z and scale * z
      end)
      local function u(x, y) return (x / scale - 7) ^ 3 + y / scale end
      local field = wg.space(turned, 1):project(u)
      for cell = 1, turned:info().cells do
        for _, point in ipairs(turned:cell(cell).vertices) do
          check.near(field:value(table.unpack(point)) - u(table.unpack(point)), 0, 1e-11)
          check.near(select(2, field:gradient(table.unpack(point))), 1 / scale, 1e-10)
        end
      end
      local z = turned:info().dim == 3 and scale / 2 or nil
      check.equal(field:value(7.4 * scale, 0.29999 * scale, z), nil)
      check.equal(field:gradient(math.huge, 0, z), nil)
    end
  end
end)

check.case("probes at many points agree with the polynomial", function()
  math.randomseed(1)
  for _ = 1, 2000 do
    local x, y = math.random(), math.random()
    check.near(cubic:value(x, y) - (x ^ 3 + x * y), 0, 1e-13)
  end
end)

check.case("the flux has a continuous normal component", function()
  local sol = wg.solve { mesh = wg.mesh.rectangle { n = 4, cells = "trapezoid" }, source = 1,
    diffusion = { { "1 + 9*y*y", "x" }, { "x", "exp(2*x)" } } }
  for y = 0.05, 1, 0.1 do
    check.near(sol:flux_density(0.25 - 1e-13, y), sol:flux_density(0.25 + 1e-13, y), 1e-9)
  end
  check.above(math.abs(sol:gradient(0.25 - 1e-13, 0.1) - sol:gradient(0.25 + 1e-13, 0.1)), 1e-6)
end)

check.case("integrals", function()
  local marked = wg.mesh.rectangle { n = 2 }:mark_region("west", function(x) return x < 0.5 end)
  local field = wg.space(marked, 0):project "x^2"
  check.near(field:integral(), 1 / 3, 1e-14)
  check.near(field:integral "west", 1 / 24, 1e-14)
end)

check.case("samples along a line", function()
  local line = cubic:sample { from = { 0, 0.5 }, to = { 1.5, 0.5 }, points = 4 }
  check.equal(#line, 4)
  check.near(line[2].u, 0.375, 1e-13)
  check.near(line[3].flux_x, -3.5, 1e-12)
  check.equal(line[4].u, nil)
  line:write "line.csv"
  local text = check.read_file "line.csv"
  check.equal(text:match "[^\n]*", "distance,x,y,u,gradient_x,gradient_y,flux_x,flux_y")
  check.equal(tonumber(text:match "\n0.5,0.5,0.5,([^,]*)"), line[2].u)
  check.equal(text:match "[^\n]*\n$", "1.5,1.5,0.5,,,,,\n")
end)

check.case("a system factors once, and takes new values", function()
  local robin = { top = { alpha = 2, value = 1 } }
  local system = wg.space(mesh, 2):assemble { source = 1, dirichlet = { left = 0, right = 1 },
    robin = robin }
  local function agrees(given, problem)
    problem.mesh, problem.degree, problem.robin = mesh, 2, problem.robin or robin
    local sol = system:solve(given)
    check.near(sol:value(0.4, 0.3), wg.solve(problem):value(0.4, 0.3), 1e-13)
    return sol:info().seconds.factor
  end
  check.above(agrees(nil, { source = 1, dirichlet = { left = 0, right = 1 } }), 0)
  check.equal(agrees({ source = "x", dirichlet = { right = 4 } },
    { source = "x", dirichlet = { left = 0, right = 4 } }), 0)
  agrees({ dirichlet = "y", neumann = 3, robin = { top = { value = 9 } } }, { source = 1,
    dirichlet = { left = "y", right = "y" }, neumann = 3,
    robin = { top = { alpha = 2, value = 9 } } })
  agrees({ robin = robin }, { source = 1, dirichlet = { left = 0, right = 1 } })
  check.raises(function() system:solve { dirichlet = { bottom = 1 } } end, "assemble again")
  check.raises(function() system:solve { robin = { top = { alpha = 3 } } } end, "assemble again")
  system:close()
  check.raises(function() system:solve() end, "closed")
end)

check.case("the written matrix is the sum of the cells' Schur complements", function()
  local space = wg.space(wg.mesh.rectangle { n = { 2, 1 } }, 0)
  space:assemble { dirichlet = { left = 0 } }:write "A.mtx"
  local lines = check.read_file "A.mtx":gmatch "[^\n]+"
  check.equal(lines(), "%%MatrixMarket matrix coordinate real symmetric")
  check.equal(lines(), "12 12 54")
  local count, squares, trace = 0, 0, 0
  for line in lines do
    local row, column, value = line:match "(%d+) (%d+) (.*)"
    assert(tonumber(row) >= tonumber(column))
    count = count + 1
    trace = trace + (row == column and value or 0)
    squares = squares + (row == column and 0 or value ^ 2)
  end
  check.equal(count, 54)
  local expected_trace, expected_squares = 0, 0
  for cell, last in ipairs { 7, 9 } do -- the first cell's last face is held
    local k = space:lambda(cell).stiffness
    for i = 2, last do
      expected_trace = expected_trace + k[i][i] - k[i][1] ^ 2 / k[1][1]
      for j = 2, i - 1 do
        expected_squares = expected_squares + (k[i][j] - k[i][1] * k[1][j] / k[1][1]) ^ 2
      end
    end
  end
  check.near(trace, expected_trace, 1e-13)
  check.near(squares, expected_squares, 1e-13)
end)

check.case("space:lambda", function()
  local lambda = wg.space(wg.mesh.rectangle { to = { 2, 1 } }, 1):lambda(1)
  check.equal(lambda.dimension, 18)
  check.equal(#lambda.basis, 18)
  check.equal(#lambda.simplices, 2)
  check.equal(#lambda.stiffness, 3 + 4 * 3)
  -- v0 = 0 and vb = 1 on the bottom, which is the first face: (grad_w v, q) = -(q_y, 1) there.
  local energy, offset = 0, math.sqrt(1 / 3)
  for i, q in ipairs(lambda.basis) do
    local outflow = -select(2, q(1 - offset, 0)) - select(2, q(1 + offset, 0))
    check.near(lambda.gradient[i][4] - outflow, 0, 1e-12)
    energy = energy + outflow ^ 2
  end
  check.near(lambda.stiffness[4][4], energy, 1e-12)
end)

check.case("a study prints, and writes CSV and LaTeX", function()
  local study = wg.convergence { exact = "sin(pi*x) * sin(pi*y)", meshes = {
    wg.mesh.rectangle { n = 8, cells = "triangle" },
    wg.mesh.rectangle { n = 16, cells = "triangle" },
  }, quadrature = 12 }
  check.equal(tostring(study), table.concat({
    "cells  unknowns       h  projected_l2  rate      energy  rate    gradient  rate          l2  "
    .. "rate",
    "  128       528   0.177    5.4818e-05        1.4326e-03        1.8819e-03        6.3140e-05",
    "  512      2208  0.0884    3.4831e-06  3.98  1.8137e-04  2.98  2.3737e-04  2.99  4.0038e-06  "
    .. "3.98",
  }, "\n"))
  study:write "study.csv"
  study:write "study.tex"
  check.equal(tonumber(check.read_file "study.csv":match "([^,]*)\n$"), study[2].l2_rate)
  local latex = check.read_file "study.tex"
  assert(latex:find("projected\\_l2 & rate", 1, true))
  assert(latex:find("$512$ & $2208$ & $0.0884$ & $3.4831 \\times 10^{-6}$ & $3.98$", 1, true))
end)

check.case("objects print a summary", function()
  assert(tostring(cubic):find "^2D solution of degree 1 on 39 cells: %d+ unknowns, direct solver")
  assert(tostring(wg.space(mesh, 0)):find "^2D space of degree 0: 39 cells")
  check.equal(cubic:info().solver, "direct")
  check.below(cubic:info().residual, 1e-13)
end)

check.done()
