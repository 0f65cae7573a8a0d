local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local WAVE, HARMONIC = "sin(pi*x) * sin(pi*y)", "exp(2*x) * sin(2*y + 1)"

local square = wg.domain.rectangle {}
local PLANAR = {
  quadrilaterals = wg.mesh.rectangle { n = 5 },
  triangles = wg.mesh.rectangle { n = 4, cells = "triangle" },
  hexagons = wg.mesh.rectangle { n = 5, cells = "hexagon" },
  voronoi = wg.mesh.voronoi { domain = square, cells = 30 },
  unsmoothed = wg.mesh.voronoi { domain = square, cells = 30, lloyd = 0 },
}

local function solve(mesh, degree, exact, given)
  local problem = { mesh = mesh, degree = degree, dirichlet = exact }
  for key, value in pairs(given or {}) do
    problem[key] = value
  end
  problem.source = problem.source or wg.manufactured { exact = exact, dim = mesh:info().dim,
    diffusion = problem.diffusion, reaction = problem.reaction }
  return wg.solve(problem)
end

local function within_three(sol, exact, label)
  local effectivity = sol:estimate() / sol:errors { exact = exact }.gradient
  label = ("%s, k = %d"):format(label, sol:info().degree)
  check.above(effectivity, 1 / 3, label)
  check.below(effectivity, 3, label)
end

check.case("smooth solutions", function()
  for name, mesh in pairs(PLANAR) do
    for k = 0, 3 do
      within_three(solve(mesh, k, WAVE), WAVE, name)
      within_three(solve(mesh, k, HARMONIC), HARMONIC, name)
    end
  end
  within_three(solve(wg.mesh.rectangle { n = 2 }, 6, WAVE), WAVE, "the highest degree")
  within_three(solve(wg.mesh.rectangle { n = { 2, 40 } }, 0, WAVE), WAVE, "thin cells")
end)

check.case("coefficients", function()
  for name, given in pairs {
    large = { diffusion = 1e6 },
    varying = { diffusion = "2 + sin(5*x*y + 3*x)" },
    tensor = { diffusion = { { 1.5, 0.5 }, { 0.5, 1.5 } } },
    ["ten to one"] = { diffusion = { { 1, 0 }, { 0, 10 } } },
    ["varying tensor"] = { diffusion = { { "2 + x", "x*y" }, { "x*y", "1 + y^2" } } },
    reaction = { reaction = "100 * (1 + x)" },
    ["strong reaction"] = { reaction = 1e6 },
    ["negative reaction"] = { reaction = -5 },
  } do
    for k = 0, 2 do
      within_three(solve(PLANAR.quadrilaterals, k, WAVE, given), WAVE, name)
      within_three(solve(PLANAR.voronoi, k, HARMONIC, given), HARMONIC, name)
    end
  end
end)

check.case("a jump in the diffusion", function()
  local mesh = wg.mesh.rectangle { n = 4 }:mark_region("soft", function(x) return x < 0.5 end)
    :mark_region("stiff", function(x) return x > 0.5 end)
  local exact = { soft = "sin(2*pi*x) * exp(y)", stiff = "sin(2*pi*x) * exp(y) / 1000" }
  for k = 0, 2 do
    within_three(solve(mesh, k, exact,
      { diffusion = { soft = 1, stiff = 1000 }, dirichlet = wg.by_region(exact) }), exact, "jump")
  end
end)

check.case("boundary conditions", function()
  local u, dx, dy = HARMONIC, "2 * exp(2*x) * sin(2*y + 1)", "2 * exp(2*x) * cos(2*y + 1)"
  local function robin(alpha, slope)
    return { alpha = alpha, value = ("%s + (%s) * %s"):format(slope, alpha, u) }
  end
  local fluxes = { left = "-" .. dx, right = dx, bottom = "-" .. dy, top = dy }
  local cases = { neumann = { neumann = fluxes },
    mixed = { dirichlet = u, neumann = { right = dx, top = dy } } }
  for _, alpha in ipairs { 1e-3, 5, 1e8, "3 + sin(4*x*y)", "1e8 * exp(2*x*y)" } do
    cases["alpha = " .. alpha] = { neumann = { left = fluxes.left, bottom = fluxes.bottom },
      robin = { right = robin(alpha, dx), top = robin(alpha, dy) } }
  end
  for name, problem in pairs(cases) do
    for k = 0, 2 do
      for _, mesh in ipairs { PLANAR.hexagons, wg.mesh.rectangle { n = 1 } } do
        problem.mesh, problem.degree = mesh, k
        within_three(wg.solve(problem), u, name)
      end
    end
  end
  local cosines = "cos(pi*x) * cos(pi*y)"
  within_three(solve(PLANAR.voronoi, 1, cosines, { dirichlet = {} }), cosines, "insulated")
end)

check.case("three dimensions", function()
  local exact = "exp(x) * sin(2*y + z) + cos(2*z)"
  local tensor = { { 1, 0.5, 0 }, { 0.5, "1 + x", 0.5 }, { 0, 0.5, 1 } }
  for name, mesh in pairs {
    hexahedra = wg.mesh.box { n = 2 }:refine { 1 },
    tetrahedra = wg.mesh.box { n = 2, cells = "tetrahedron" },
    voronoi = wg.mesh.voronoi { domain = wg.domain.box {}, cells = 8 },
  } do
    for k = 0, 1 do
      within_three(solve(mesh, k, exact), exact, name)
    end
    within_three(solve(mesh, 0, exact, { diffusion = tensor, reaction = "1 + y" }), exact, name)
  end
  local slope = "exp(x) * sin(2*y + z)"
  within_three(solve(wg.mesh.box { n = 2, cells = "wedge" }, 1, exact, {
    neumann = { left = "-" .. slope },
    robin = { right = { alpha = "2 + y", value = ("%s + (2 + y) * (%s)"):format(slope, exact) } },
  }), exact, "conditions")
end)

check.case("it vanishes where the method is exact", function()
  local meshes = { PLANAR.unsmoothed, shapes.spiral(),
    wg.mesh.box { n = 2, cells = "tetrahedron" }:agglomerate { cells = 5 }:map(shapes.turn) }
  for _, mesh in ipairs(meshes) do
    for k = 0, 4 - mesh:info().dim do
      local sol = solve(mesh, k, (check.polynomial(mesh, k + 2)), { diffusion = 3, reaction = 2 })
      check.below(sol:estimate() / sol:errors { exact = 0 }.gradient, 1e-10)
    end
  end
end)

check.case("the shares make up the estimate, and lie where the error is", function()
  local mesh = wg.mesh.rectangle { n = 6 }
  local estimate, shares = solve(mesh, 1, "((x - 1)^2 + (y - 1)^2)^0.3"):estimate()
  local sum = 0
  for _, share in ipairs(shares) do
    sum = sum + share ^ 2
  end
  check.equal(#shares, 36)
  check.near(math.sqrt(sum), estimate, 1e-14)
  check.above(shares[36], 0.9 * estimate)
end)

check.case("it does not depend on units", function()
  local function estimate(length, height, a)
    local mesh = PLANAR.hexagons:map(function(x, y) return length * x, length * y end)
    local exact = ("%g * sin(3*x/%g) * exp(y/%g)"):format(height, length, length)
    return solve(mesh, 1, exact, { diffusion = a, reaction = a / length ^ 2 }):estimate() / height
  end
  check.near(estimate(1e-9, 1e20, 1e-12), estimate(1, 1, 1), 1e-8)
end)

check.case("each solve of a system keeps its own data, and calls no function again", function()
  local mesh, wave = PLANAR.quadrilaterals, 0
  local function source(x, y) return math.sin(wave * x * y) end
  local robin = { top = { alpha = "1 + x^3", value = "sin(9*x)" } }
  local system = wg.space(mesh, 1):assemble { source = source,
    robin = { top = { alpha = robin.top.alpha } } }
  wave = 7
  local first = system:solve { robin = { top = { value = robin.top.value } } }
  wave = 3
  system:solve()
  system:close()
  local alone = wg.solve { mesh = mesh, source = "sin(7*x*y)", robin = robin }
  check.near(first:estimate(), alone:estimate(), 1e-9)
end)

check.case("misuse", function()
  local projection = wg.space(PLANAR.triangles):project "x"
  check.raises(function() projection:estimate() end, "sol:estimate", "not a projection")
  check.raises(function() projection.estimate() end, "solution")
end)

check.done()
