-- Coefficients and boundary conditions, on solutions that the method must reproduce.
local wg = require "polywg"
local core = require "polywg.core"
local check = require "check"

local TENSORS = {
  [2] = { { 1.5, 0.5 }, { 0.5, 2 } },
  [3] = { { 1, 0.5, 0.2 }, { 0.5, 2, -0.4 }, { 0.2, -0.4, 1.5 } },
}

local function relative_error(sol, exact)
  return sol:errors { exact = exact }.l2 / sol:errors { exact = 0 }.l2
end

-- a grad u . n on the mesh's i-th side: they come in pairs along the axes.
local function conormal(tensor, exact, i)
  local terms = {}
  for j, entry in ipairs(tensor[(i + 1) // 2]) do
    terms[j] = ("(%s)*(%s)"):format(i % 2 == 0 and entry or -entry, core.derivative(exact, j))
  end
  return table.concat(terms, " + ")
end

-- `mix` has a digit in base 3 for each side.
local function check_mix(mesh, k, mix, reaction)
  local info, exact = mesh:info(), check.polynomial(mesh, k + 2)
  local tensor, floats = TENSORS[info.dim], not reaction
  local problem = {
    mesh = mesh, degree = k, diffusion = tensor, reaction = reaction,
    source = wg.manufactured { exact = exact, diffusion = tensor, reaction = reaction },
    dirichlet = {}, neumann = {}, robin = {},
  }
  for i, side in ipairs(info.boundaries) do
    local digit = mix // 3 ^ (i - 1) % 3
    floats = floats and digit == 0
    if digit == 0 then
      problem.neumann[side] = conormal(tensor, exact, i)
    elseif digit == 1 then
      problem.dirichlet[side] = exact
    else
      problem.robin[side] = {
        alpha = i, value = ("%s + %d*(%s)"):format(conormal(tensor, exact, i), i, exact),
      }
    end
  end
  local sol = wg.solve(problem)
  if floats then
    exact = ("%s - (%.17g)"):format(exact, wg.space(mesh, k):project(exact):integral())
  end
  check.below(relative_error(sol, exact), 1e-12, ("k = %d, mix %d"):format(k, mix))
  check.below(sol:balance(), 1e-12)
end

check.case("every mix of conditions in 2D", function()
  local mesh = wg.mesh.rectangle { n = 3, cells = "hexagon" }
  for mix = 0, 3 ^ 4 - 1 do
    for k = 0, 3 do
      check_mix(mesh, k, mix)
    end
  end
end)

check.case("every mix of conditions in 3D", function()
  local mesh = wg.mesh.box { n = { 2, 1, 1 }, cells = "wedge" }
  for mix = 0, 3 ^ 6 - 1 do
    check_mix(mesh, mix % 50 == 1 and 3 or mix % 10 == 2 and 2 or mix % 2, mix)
  end
end)

check.case("a piecewise linear solution across a jump of 1e8", function()
  for _, mesh in ipairs { wg.mesh.rectangle { n = 12, cells = "trapezoid" },
    wg.mesh.box { n = 3, cells = "wedge" } } do
    mesh = mesh:mark_region("middle", function(x) return math.abs(x - 0.5) < 1 / 6 end)
      :mark_region("outer", function(x) return math.abs(x - 0.5) > 1 / 6 end)
    for _, a in ipairs { 1e8, 1e-8 } do
      local flux = 1 / (2 / 3 + 1 / (3 * a))
      local exact = ("%.17g * (min(x, 1/3) + max(x - 2/3, 0) + min(max(x - 1/3, 0), 1/3) / %g)")
        :format(flux, a)
      for k = 0, 3 do
        local sol = wg.solve { mesh = mesh, degree = k, diffusion = { middle = a, outer = 1 },
          dirichlet = { left = 0, right = 1 } }
        check.below(relative_error(sol, exact), 1e-13)
        check.near(sol:flux "left", flux, 1e-12)
        check.near(sol:flux "right", -flux, 1e-12)
        check.near(sol:flux_density(0.5, 0.4, mesh:info().dim == 3 and 0.3 or nil), -flux, 1e-11)
        check.below(sol:balance(), 1e-12)
      end
    end
  end
end)

check.case("variable coefficients keep the full orders", function()
  for k = 0, 3 do
    local last = wg.convergence {
      meshes = { wg.mesh.rectangle { n = 12, cells = "quad-hexagon" },
        wg.mesh.rectangle { n = 24, cells = "quad-hexagon" } },
      degree = k, exact = "exp(x) * sin(3*y + x)", reaction = "1 + x*y",
      diffusion = { { "2 + sin(2*x)", "x*y/2" }, { "y*x/2", "1 + y^2" } },
    }[2]
    check.above(last.gradient_rate, k + 2 - 0.15)
    check.above(last.energy_rate, k + 2 - 0.15)
    check.above(last.l2_rate, (k == 0 and 2 or k + 3) - 0.15)
  end
end)

check.case("a constant reaction keeps polynomials", function()
  for k = 0, 3 do
    check_mix(wg.mesh.rectangle { n = 3, cells = "trapezoid" }, k, 0, 2.5)
    check_mix(wg.mesh.box { cells = "wedge" }, k, 100, 2.5)
  end
end)

check.case("a varying alpha, and a huge one", function()
  local mesh = wg.mesh.rectangle { n = 4, cells = "triangle" }
  local sol = wg.solve { mesh = mesh, dirichlet = "x*y + 1",
    robin = { right = { alpha = "1 + y", value = "y + (1 + y)^2" } } }
  check.below(relative_error(sol, "x*y + 1"), 1e-13)
  sol = wg.solve { mesh = mesh, dirichlet = { left = 0 },
    robin = { right = { alpha = 1e14, value = 3e14 } } }
  check.near(sol:flux "right", -3, 1e-12)
  check.below(sol:balance(), 1e-10)
end)

check.case("what is left unnamed", function()
  local mesh = wg.mesh.rectangle { n = 3 }
  local function middle(problem)
    problem.mesh = mesh
    return wg.solve(problem):value(0.5, 0.5)
  end
  check.near(middle { source = 2, dirichlet = { left = 0, right = 0 } }, 0.25, 1e-13)
  check.near(middle { source = 2, dirichlet = 1, neumann = { top = 0, bottom = 0 } }, 1.25, 1e-13)
  check.near(middle { dirichlet = { left = "-y", bottom = "-x" }, neumann = -1 }, -1, 1e-13)
  check.near(middle { source = 1, reaction = 4, neumann = {} }, 0.25, 1e-13)
  check.near(middle { dirichlet = wg.per_cell { 7, 7, 7, 7, 0, 7, 7, 7, 7 } }, 7, 1e-13)
end)

check.case("all-Neumann data balance up to quadrature, or fail", function()
  local mesh = wg.mesh.rectangle { n = 2, cells = "hexagon" }
  local sol = wg.solve { mesh = mesh, degree = 0, source = "-exp(x)", neumann = {
    left = -1, right = math.exp(1) } }
  check.near(sol:integral(), 0, 1e-15)
  check.below(sol:balance(), 1e-13)
  check.near(sol:value(0.5, 0.5), math.exp(0.5) - math.exp(1) + 1, 0.2)
  check.raises(function() wg.solve { mesh = mesh, source = 1, neumann = { top = -0.75 } } end,
    "imbalance is 0.25")
  check.raises(function() wg.solve { mesh = mesh, source = 1e-30, neumann = 0 } end, "1e-30")
  check.raises(function() wg.solve { mesh = mesh, source = "x - 0.499999", neumann = 0 } end,
    "imbalance is 1e-06")
end)

check.case("rough all-Neumann data", function()
  local function solve(n, source)
    return wg.solve { mesh = wg.mesh.rectangle { n = n }, source = source, neumann = 0 }
  end
  local well = "((x - %s)^2 + (y - 0.25)^2 < 0.05^2 and 1 or 0)"
  for n, source in pairs {
    [7] = "exp(-((x - 0.3)^2 + (y - 0.3)^2) / 0.02^2)",
    [8] = well:format(0.25),
    [16] = "0.1 + cos(60*pi*x)",
    [32] = well:format(0.25) .. " - 0.8*" .. well:format(0.7),
    [24] = function() return math.random() - 0.25 end,
  } do
    check.raises(function() solve(n, source) end, "do not balance")
  end
  warn "@off"
  local refused = 0
  for step = 0.301, 0.7, 0.017 do
    local ok, sol = pcall(solve, 8, ("x < %s and 1/%s or -1/(1 - %s)"):format(step, step, step))
    if ok then
      check.near(sol:value(0, 0.5) - sol:value(1, 0.5), 0.5, 0.02)
    else -- all rules can put a jump in the same wrong place, which looks like a true imbalance
      assert(sol:find "jump within cells")
      refused = refused + 1
    end
  end
  check.below(refused, 3)
  warn "@on"
end)

check.case("thin and anisotropic cells balance, or the solve says that it cannot", function()
  for k = 0, 3 do
    for _, problem in ipairs {
      { mesh = wg.mesh.rectangle { n = 16, cells = "hexagon", to = { 1, 1e-4 } } },
      { mesh = wg.mesh.rectangle { n = 16 }, diffusion = { { 1, 0 }, { 0, 1e8 } } },
    } do
      problem.degree, problem.source, problem.dirichlet = k, 1, { left = 0, right = 0 }
      local sol = wg.solve(problem)
      check.below(sol:balance(), 1e-10)
      check.near(sol:flux(), problem.mesh:info().measure, 1e-10)
      check.near(sol:value(0.5, 0), 0.125, 1e-6)
    end
  end
  check.raises(function()
    wg.solve { mesh = wg.mesh.rectangle { n = 8 }, diffusion = { { 1, 0 }, { 0, 1e-15 } },
      dirichlet = { top = 1, bottom = 0 } }
  end, "double precision")
end)

check.case("a source that the reaction takes up balances", function()
  local mesh = wg.mesh.rectangle { n = 16, cells = "hexagon" }
  for _, c in ipairs { 10, 1e10 } do
    local sol = wg.solve { mesh = mesh, dirichlet = 300, reaction = c, source = 300 * c }
    check.below(sol:balance(), 1e-10)
    check.near(sol:value(0.3, 0.3), 300, 1e-13)
  end
end)

check.case("a separate piece without Dirichlet data floats", function()
  local mesh = wg.mesh.new {
    vertices = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 2, 0 }, { 3, 0 }, { 3, 1 }, { 2, 1 } },
    cells = { { 1, 2, 3, 4 }, { 5, 6, 7, 8 } },
  }:mark_boundary("held", function(x) return x == 0 end)
  local sol = wg.solve { mesh = mesh, source = "x < 1 and 0 or x - 2.5", dirichlet = { held = 5 } }
  check.near(sol:value(0.5, 0.5), 5, 1e-14)
  check.near(sol:value(3, 0.5), 1 / 24, 1e-12)
  check.raises(function() wg.solve { mesh = mesh, source = 1, dirichlet = { held = 5 } } end,
    "imbalance is 1", "cell 2")
end)

check.case("the fluxes sum to the source", function()
  for _, mesh in ipairs { wg.mesh.rectangle { n = 40, cells = "hexagon" },
    wg.mesh.box { n = 4 } } do
    local sol = wg.solve { mesh = mesh, source = "6*x*y^2", diffusion = "exp(8*x*y)", reaction = 3,
      dirichlet = { left = 300 }, robin = { top = { alpha = 2, value = 600 } }, neumann = 1 }
    local sum = 0
    for _, side in ipairs(mesh:info().boundaries) do
      sum = sum + sol:flux(side)
    end
    check.near(sum, 1 - 3 * sol:integral(), 1e-12)
    check.near(sol:flux(), sum, 1e-13)
    check.near(sol:flux "right", -1, 1e-10)
    check.below(sol:balance(), 1e-12)
  end
  check.below(wg.solve { mesh = wg.mesh.rectangle { n = 9 }, dirichlet = 7 }:balance(), 1e-12)
end)

check.case("physical units change nothing", function()
  for dim, unit in pairs { [2] = wg.mesh.rectangle { n = 4, cells = "hexagon" },
    [3] = wg.mesh.box { n = 2, cells = "wedge" } } do
    local function results(length, a, floating)
      local sol = wg.solve {
        mesh = unit:map(function(x, y, z) return length * x, length * y, z and length * z end),
        diffusion = function(x) return a * (1 + x / length) end,
        source = function(_, y) return a / length ^ 2 * math.cos(math.pi * y / length) end,
        reaction = not floating and a / length ^ 2 or nil,
        dirichlet = not floating and { left = 1 } or nil,
        robin = not floating and { top = { alpha = a / length, value = 2 * a / length } } or nil,
        neumann = { right = a / length, bottom = -a / length },
      }
      check.below(sol:balance(), 1e-12)
      return sol:value(length, length / 3, dim == 3 and length or nil),
        sol:flux "right" / (a * length ^ (dim - 2)), sol:errors { exact = 0 }.l2 ^ 2 / length ^ dim
    end
    for _, floating in ipairs { false, true } do
      local expected = { results(1, 1, floating) }
      for _, scales in ipairs { { 1e-9, 1e-20 }, { 1e-9, 1e12 }, { 1e3, 1e-20 }, { 1e3, 1e12 } } do
        for i, value in ipairs { results(scales[1], scales[2], floating) } do
          check.near(value, expected[i], 1e-11)
        end
      end
    end
  end
end)

check.done()
