local wg = require "polywg"
local check = require "check"

local PEAK = "exp(-50 * ((x - 0.3)^2 + (y - 0.4)^2))"

-- Runs wg.adapt, and also gives its warnings.
local function adapt(given)
  local said, usual = {}, warn
  _G.warn = function(message) said[#said + 1] = message end
  local ok, sol, history = pcall(wg.adapt, given)
  _G.warn = usual
  assert(ok, sol)
  return sol, history, table.concat(said, "\n")
end

local function square(n)
  return wg.mesh.rectangle { n = n }
end

-- The solution is that of the last row, and the warning has these texts.
local function check_unmet(reason, given, ...)
  local sol, history, said = adapt(given)
  check.equal(history.converged, false)
  check.equal(history.reason, reason)
  check.equal(sol:estimate(), history[#history].estimate)
  check.equal(sol:info().unknowns, history[#history].unknowns)
  check.equal(said, history.message)
  check.raises(function() error(said) end, "wg.adapt", "was not met", ...)
  return sol, history
end

check.case("it stops at the tolerance, in silence", function()
  local sol, history, said = adapt { mesh = square(2), exact = PEAK, tolerance = 5e-3 }
  check.equal(history.converged, true)
  check.equal(said, "")
  check.below(sol:estimate(), 5e-3)
  check.above(history[#history - 1].estimate, 5e-3)
  check.below(sol:errors { exact = PEAK }.gradient, 1e-2)
  assert(tostring(history):find "step +cells +unknowns +estimate +rate +gradient +rate +effect")
  check.equal(select(2, history:csv():gsub("\n", "")), #history + 1)
  history:plot "history.svg"
  assert(check.read_file "history.svg":find "estimate")
end)

check.case("max_unknowns is filled, and never passed", function()
  for _, most in ipairs { 300, 500, 900 } do
    local sol, history, said = adapt { mesh = square(3), source = PEAK, max_unknowns = most }
    check.equal(history.reason, "max_unknowns")
    check.equal(said, "")
    check.below(sol:info().unknowns, most + 1)
    check.above(sol:info().unknowns, 0.75 * most)
  end
end)

check.case("a tolerance that cannot be met leaves the best solution, and says why", function()
  local _, history = check_unmet("max_unknowns",
    { mesh = square(2), source = 1, tolerance = 1e-30, max_unknowns = 400 }, "max_unknowns = 400")
  check.below(history[#history].estimate, history[1].estimate / 10)
  check_unmet("max_unknowns", { mesh = square(8), source = 1, tolerance = 1e-9, max_unknowns = 5 },
    "first mesh")
  check_unmet("max_steps", { mesh = square(2), source = 1, tolerance = 1e-9, max_steps = 2 },
    "max_steps = 2")
  _, history = check_unmet("round_off", { mesh = square(2), exact = "x^3 - y", tolerance = 1e-30 },
    "round-off")
  check.below(#history, 4)
  local sol = check_unmet("round_off",
    { mesh = square(1), degree = 6, exact = "exp(x/2) * sin(y/2)", tolerance = 1e-30 }, "round-off")
  check.below(sol:errors { exact = "exp(x/2) * sin(y/2)" }.gradient, 1e-11)
  -- A jump in the boundary values has no finite energy.
  check_unmet("limit", { mesh = square(1), degree = 0, dirichlet = { right = 1, top = 0 },
    tolerance = 1e-3 }, "too small to be split")
end)

check.case("the solution zero is found at once", function()
  local _, history = adapt { mesh = square(2), max_unknowns = 1000 }
  check.equal(#history, 1)
  check.equal(history[1].estimate, 0)
end)

check.case("names, per-cell arrays and solutions follow the cells", function()
  local mesh = wg.mesh.voronoi { domain = wg.domain.rectangle { name = "wall" }, cells = 12 }
    :mark_region("low", function(_, y) return y < 0.5 end)
    :mark_region("high", function(_, y) return y >= 0.5 end)
  local values, tensors, total, low = {}, {}, 0, 0
  for c = 1, mesh:info().cells do
    local cell = mesh:cell(c)
    values[c], tensors[c] = c, { { c, 0.5 }, { 0.5, 2 } }
    total = total + c * cell.measure
    low = low + (cell.regions[1] == "low" and c * cell.measure or 0)
  end
  local steps = wg.space(mesh, 0):project(wg.per_cell(values))
  for _, case in ipairs {
    { total, source = wg.per_cell(values), diffusion = wg.per_cell(tensors) },
    { total, source = steps, robin = { wall = { alpha = wg.per_cell(values), value = steps } } },
    { low, source = { low = steps, high = 0 },
      dirichlet = wg.by_region { low = wg.per_cell(values), high = "x" } },
  } do
    local expected = table.remove(case)
    case.mesh, case.max_steps = mesh, 4
    local sol = adapt(case)
    check.above(sol:info().cells, 20)
    check.near(sol:flux "wall", expected, 1e-10)
    check.equal(table.concat(sol:mesh():info().regions), table.concat(mesh:info().regions))
  end
end)

check.case("on_step sees each step, and can stop the loop", function()
  local seen = 0
  local _, history, said = adapt { mesh = square(2), source = 1, tolerance = 1e-12,
    on_step = function(sol, row, shares)
      seen = seen + 1
      check.equal(row.step, seen)
      check.equal(#shares, sol:info().cells)
      return seen < 3
    end }
  check.equal(#history, 3)
  check.equal(history.reason, "on_step")
  check.equal(said, "")
end)

check.case("the bulk criterion", function()
  check.equal(table.concat(wg.mark { 1, 3, 2, 2.5 }, " "), "2 4")
  check.equal(table.concat(wg.mark({ 1, 3, 2, 2.5 }, 0.4), " "), "2")
  check.equal(table.concat(wg.mark({ 2, 1, 2, 2 }, 0.1), " "), "1 3 4")
  check.equal(table.concat(wg.mark({ 1e200, 0, 1e190 }, 1), " "), "1 3")
  check.equal(#wg.mark { 0, 0 } + #wg.mark {}, 0)
end)

-- Splits a cell, then one of its children, and so on.
local function descend(mesh, levels)
  local cell, measure = 1, mesh:info().measure
  for _ = 1, levels do
    local finer, parents = mesh:refine_graded { cell }
    local children = {}
    for child, parent in ipairs(parents) do
      children[#children + 1] = parent == cell and child or nil
    end
    mesh, cell = finer, children[math.random(#children)]
  end
  check.near(mesh:info().measure, measure, 1e-11)
  return mesh
end

check.case("graded refinement keeps faces few and shapes good over many levels", function()
  math.randomseed(1)
  local plane, box = wg.domain.rectangle {}, wg.domain.box {}
  for name, case in pairs {
    squares = { square(2), faces = 8, levels = 30 },
    voronoi = { wg.mesh.voronoi { domain = plane, cells = 12, lloyd = 0 },
      faces = 12, levels = 30 },
    agglomerated = { wg.mesh.rectangle { n = 6, cells = "triangle" }:agglomerate { cells = 9 },
      faces = 16, levels = 30 },
    cubes = { wg.mesh.box { n = 2 }, faces = 24, levels = 24 },
    polyhedra = { wg.mesh.voronoi { domain = box, cells = 6 }, faces = 50, levels = 14 },
  } do
    local mesh = descend(case[1], case.levels)
    local before, after = case[1]:quality(), mesh:quality()
    check.below(after.faces.max, case.faces + 1, name)
    check.below(after.aspect_ratio.max, math.max(2 * before.aspect_ratio.max, 5), name)
    check.below(after.diameter.min, 0.6 ^ case.levels, name)
    check.equal(table.concat(mesh:info().boundaries), table.concat(case[1]:info().boundaries), name)
  end
end)

check.case("it adapts polyhedra", function()
  local exact = "(x^2 + y^2 + z^2)^0.25"
  for name, mesh in pairs {
    voronoi = wg.mesh.voronoi { domain = wg.domain.box {}, cells = 4 },
    agglomerated = wg.mesh.box { n = 2, cells = "tetrahedron" }:agglomerate { cells = 4 },
  } do
    local _, history = adapt { mesh = mesh, degree = 0, exact = exact, max_steps = 4 }
    check.below(history[4].gradient, history[1].gradient / 3, name)
    check.near(math.log(history[4].effectivity, 3), 0, 1, name)
  end
end)

check.case("misuse", function()
  local function fails(given, ...)
    given.mesh = square(2)
    check.raises(function() wg.adapt(given) end, ...)
  end
  fails({}, "wg.adapt", "'tolerance', 'max_unknowns'")
  fails({ tolerance = 0 }, "'tolerance'", "positive")
  fails({ tolerance = 0 / 0 }, "'tolerance'", "NaN")
  fails({ max_unknowns = -1 }, "'max_unknowns'")
  fails({ tolerence = 1 }, "did you mean 'tolerance'")
  fails({ tolerance = 1, fraction = 1.5 }, "'fraction'", "at most 1")
  fails({ tolerance = 1, gradient = { 0, 0 } }, "needs 'exact'")
  fails({ tolerance = 1e-9,
    source = function(x) return x < 0.01 and error "too near the wall" or 1 end }, "too near")
  check.raises(function() wg.adapt { tolerance = 1 } end, "'mesh' is missing")
  check.raises(function() wg.mark { 1, -1 } end, "wg.mark", "cell 2")
  check.raises(function() wg.mark({ 1 }, 0) end, "wg.mark", "fraction")
  check.raises(function() square(2):refine_graded { 5 } end, "mesh:refine_graded", "no cell 5")
  check.raises(function() square(2):refine_graded() end, "list of cell numbers")
end)

check.done()
