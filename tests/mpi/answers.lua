-- Prints "name value" for many results of many kinds of problem. Each rank also writes its own
-- lines to answers_RANK.txt. The argument, if any, is the solver.
local wg = require "polywg"

local solver, lines = ..., {}

local function put(name, ...)
  for i = 1, select("#", ...) do
    lines[#lines + 1] = ("%s.%d %.17g"):format(name, i, (select(i, ...)))
  end
end

local function describe(name, sol)
  local info = sol:info()
  for i, point in ipairs { { 0.13, 0.21, 0.32 }, { 0.87, 0.11, 0.93 }, { 0.58, 0.94, 0.09 } } do
    put(name .. ".value" .. i, sol:value(table.unpack(point, 1, info.dim)))
    put(name .. ".gradient" .. i, sol:gradient(table.unpack(point, 1, info.dim)))
  end
  local errors = sol:errors { exact = "x * y" }
  put(name .. ".errors", errors.projected_l2, errors.energy, errors.gradient, errors.l2)
  put(name .. ".flux", sol:flux "left")
  put(name .. ".unknowns", info.unknowns)
  put(name .. ".own", sol:balance(), info.residual, info.iterations, info.seconds.total)
  assert(sol:balance() < 1e-10 and info.residual < 1e-12, name)
  assert(wg.ranks == 1 and not solver or info.solver == "petsc", name)
  return sol
end

local function solve(name, problem)
  problem.solver = problem.solver or solver
  if problem.solver == "direct" and solver then
    problem.solver, problem.petsc = solver, "-pc_type cholesky"
  end
  return describe(name, wg.solve(problem))
end

local function with_lens(mesh)
  return mesh:mark_region("rock", function() return true end)
    :mark_region("lens", function(x, y) return (x - 0.5) ^ 2 + (y - 0.4) ^ 2 < 0.07 end)
end

local plane = with_lens(wg.mesh.voronoi { domain = wg.domain.rectangle {}, cells = 150 }
  :mark_boundary("left", function(x) return x < 1e-9 end)
  :mark_boundary("right", function(x) return x > 1 - 1e-9 end)
  :mark_boundary("top", function(_, y) return y > 1 - 1e-9 end))
local solid = with_lens(wg.mesh.rectangle { n = 5, cells = "hexagon" }
  :extrude { height = 1, layers = 3 })
local lumps = with_lens(wg.mesh.box { n = 4 }):agglomerate { cells = 20 }

local function mixed(mesh, degree)
  return {
    mesh = mesh,
    degree = degree,
    source = function(x, y) return 1 + math.sin(3 * x) * y end,
    diffusion = { rock = 1, lens = 1e5 },
    dirichlet = { left = "1 + y" },
    neumann = { top = "x" },
    robin = { right = { alpha = "2 + y", value = 3 } },
  }
end

local first = solve("plane", mixed(plane, 2))
put("plane.integral", first:integral(), first:integral "lens")
put("plane.estimate", (first:estimate()))
put("solid.integral", solve("solid", mixed(solid, 1)):integral())
solve("lumps", mixed(lumps, 0))
solve("factored", { mesh = plane, source = 1, reaction = -5, solver = "direct" })
solve("tensor", { mesh = plane, source = "x", reaction = "1 + x",
  diffusion = { { "2 + x", 0.5 }, { 0.5, function(_, y) return 1 + y end } } })
solve("floating", { mesh = plane, source = -1, neumann = { left = 1 },
  diffusion = { rock = 1, lens = 100 } })
solve("insulator", { mesh = wg.mesh.rectangle { n = 8 }, dirichlet = { left = "1 + cos(pi*y)" },
  diffusion = "abs(x - 0.5) < 0.25 and 1e-10 or 1", source = "x < 0.25 and 1 or 0" })
solve("two_cells", { mesh = wg.mesh.rectangle { n = { 2, 1 } }, source = "1 + x + 2 * y" })
solve("no_unknowns", { mesh = wg.mesh.rectangle { n = 1 }, source = "1 + x + 2 * y" })
solve("solution_as_data", { mesh = plane, diffusion = first, dirichlet = first, source = 1 })
local coarse = wg.mesh.rectangle { n = 9 }
solve("probes_in_a_function",
  { mesh = coarse, source = function(x, y) return first:value(x, y) end })

local system = wg.space(coarse, 1):assemble { solver = solver }
for name, source in pairs { a = 1, b = "x", c = "y^2", d = "x*y", e = "exp(x)" } do
  describe("again_" .. name, system:solve { source = source })
end

local heat = mixed(coarse, 1)
heat.diffusion, heat.source, heat.initial = "1 + t * x", "t * y", "1 + y"
heat.time, heat.steps, heat.solver = 0.1, 2, solver
describe("evolved", (wg.evolve(heat)))
local values = wg.eigen { mesh = wg.mesh.rectangle { n = { 4, 3 } }, count = 2 }
put("eigenvalues", table.unpack(values))

print(table.concat(lines, "\n"))
local file <close> = assert(io.open(("answers_%d.txt"):format(wg.rank), "w"))
file:write(table.concat(lines, "\n"), "\n")
