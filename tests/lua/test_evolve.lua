-- wg.evolve: orders in time and space, conservation, when it factors, its callback and messages.
local check = require "check"
local wg = require "polywg"

local small = wg.mesh.rectangle { n = 3, cells = "trapezoid" }

local function evolve(given, more)
  local all = { mesh = small, time = 1, steps = 4 }
  for _, part in ipairs { given, more } do
    for key, value in pairs(part) do
      all[key] = value
    end
  end
  return wg.evolve(all)
end

local function errors_of(exact, given, more)
  given.initial = exact
  given.source = wg.manufactured { exact = exact, diffusion = given.diffusion,
    reaction = given.reaction, capacity = given.capacity }
  return evolve(given, more):errors { exact = exact }
end

local function check_rate(coarse, fine, norm, order)
  local rate = math.log(coarse[norm] / fine[norm], 2)
  print(("%s: %.2e, order %.2f"):format(norm, fine[norm], rate))
  check.above(rate, order - 0.2, "the order of " .. norm)
end

-- At k = 2 a quadratic is exact in space, so what is left is the error in time.
local U = "(1 + x + x*y - y^2) * sin(3*t + 1) + x^2 * exp(-t)"
local U_X = "((1 + y) * sin(3*t + 1) + 2*x * exp(-t))"
local IN_TIME = {
  dirichlet = { dirichlet = U },
  neumann = { dirichlet = { left = U, top = U, bottom = U }, neumann = { right = U_X } },
  robin = { dirichlet = U, robin = { right = { alpha = 2, value = U_X .. " + 2*(" .. U .. ")" } } },
  capacity = { dirichlet = U, capacity = "2 + x", reaction = "y" },
}

for name, given in pairs(IN_TIME) do
  check.case("full order in time: " .. name, function()
    for scheme, order in pairs { sdirk4 = 4, euler = 1 } do
      local coarse = errors_of(U, given, { degree = 2, scheme = scheme, steps = 32 })
      local fine = errors_of(U, given, { degree = 2, scheme = scheme, steps = 64 })
      check_rate(coarse, fine, "l2", order)
      check_rate(coarse, fine, "gradient", order)
    end
  end)
end

check.case("the order holds in the stiff limit, and stiffness never adds error", function()
  local function errors(diffusion, steps)
    return errors_of(U, { degree = 2, dirichlet = U, diffusion = diffusion, steps = steps })
  end
  check_rate(errors(1e4, 8), errors(1e4, 16), "l2", 4)
  for _, diffusion in ipairs { 10, 100, 1000 } do
    check.below(errors(diffusion, 64).l2, errors(1, 64).l2 / math.sqrt(diffusion))
  end
end)

check.case("order 3 with coefficients that depend on t", function()
  local given = { degree = 2, dirichlet = U, diffusion = "1 + t*x", capacity = "2 + sin(t)",
    reaction = "t" }
  check_rate(errors_of(U, given, { steps = 16 }), errors_of(U, given, { steps = 32 }), "l2", 3)
end)

for k = 0, 2 do
  check.case("full order in space at degree " .. k, function()
    local exact, errors = "exp(x - t) * sin(2*y + t)", {}
    for i = 1, 2 do
      errors[i] = errors_of(exact, { degree = k, dirichlet = exact, time = 0.1, steps = 10,
        mesh = wg.mesh.rectangle { n = 3 << i, cells = "quad-hexagon" } })
    end
    check_rate(errors[1], errors[2], "l2", k == 0 and 2 or k + 3)
    check_rate(errors[1], errors[2], "gradient", k == 0 and 2 or k + 2)
  end)
end

check.case("a quartic in t is exact in 3D, with functions as data", function()
  local function exact(x, y, z, t) return t ^ 4 * (x - z) + y * t end
  local sol = evolve { mesh = wg.mesh.box { n = 2, cells = "wedge" }, dirichlet = exact, steps = 2,
    source = function(x, y, z, t) return 4 * t ^ 3 * (x - z) + y end }
  check.below(sol:errors { exact = exact }.l2, 1e-13)
end)

local halves = wg.mesh.rectangle { n = 6, cells = "quad-hexagon" }
  :mark_region("a", function(x) return x < 0.5 end)
  :mark_region("b", function(x) return x >= 0.5 end)

check.case("insulated walls keep the heat, at any step", function()
  local function heat(sol) return 3 * sol:integral "a" + 0.5 * sol:integral "b" end
  local initial = "x < 0.3 and 2 or y"
  local before = heat(wg.space(halves, 1):project(initial))
  for _, time in ipairs { 1e-6, 1, 1e6 } do
    evolve { mesh = halves, neumann = 0, initial = initial, time = time, steps = 20,
      capacity = { a = 3, b = 0.5 }, diffusion = { a = 1e-3, b = "10 + x" },
      on_step = function(sol) check.near(heat(sol), before, 1e-13) end }
  end
end)

check.case("sources and inflow add their heat, and may switch at a step", function()
  check.near(evolve { neumann = { left = "3*t^2" }, source = "t^3" }:integral(), 1.25, 1e-13)
  for _, source in ipairs { "t < 0.5 and 1 or 0", "t <= 0.5 and 1 or 0" } do
    check.near(evolve { neumann = 0, source = source }:integral(), 0.5, 1e-13)
  end
end)

check.case("one huge step gives the steady state, and long decay ends at zero", function()
  local steady = wg.solve { mesh = small, source = 1 }
  local sol = evolve { source = 1, initial = "x < 0.5 and 1 or 0", time = 1e12, steps = 1 }
  check.below(sol:errors { exact = steady }.l2, 1e-11)
  check.near(sol:flux(), 1, 1e-10)
  check.below(sol:balance(), 1e-12)
  check.equal(evolve { initial = 1, time = 1e6, steps = 100 }:integral(), 0)
end)

check.case("it factors only when the matrix changes", function()
  local function count(given) return select(2, evolve(given, { steps = 7 })).factorizations end
  check.equal(count { source = "t", dirichlet = "t", start = 0.1 }, 1)
  check.equal(count { diffusion = function(x) return 1 + x end }, 1)
  check.equal(count { diffusion = "t < 1 and 1 or 2", time = { 1, 2 } }, 2)
  check.equal(count { time = { 0.1, 1, 10 } }, 3)
  check.equal(count { robin = { top = { alpha = "t" } }, scheme = "euler" }, 7)
end)

check.case("the function sees each step, can change data, and can stop", function()
  local power, seen = 1, {}
  local sol, work = evolve { neumann = 0, start = 1, time = 3, steps = 8,
    source = function() return power end,
    on_step = function(state, t, step)
      seen[step], power = state, step < 2 and 1 or 0
      check.equal(t, 1 + step / 4)
      return step < 5
    end }
  check.equal(work.steps, 5)
  check.equal(sol:info().time, 2.25)
  check.near(seen[1]:integral(), 0.25, 1e-13)
  check.near(sol:integral(), 0.5, 1e-13)
end)

check.case("the function can yield, and a run goes on from where it stopped", function()
  local given = { initial = "x*y", source = "t", on_step = coroutine.yield }
  local resume = coroutine.wrap(function() return evolve(given) end)
  local half = resume() and resume()
  local whole = resume() and resume()
  local rest = evolve { initial = half, source = "t", start = 0.5, steps = 2 }
  check.below(rest:errors { exact = whole }.l2, 1e-15)
end)

check.case("the index lists the files written, also after an error", function()
  local function times()
    local found = {}
    for time, name in check.read_file "run.pvd":gmatch 'timestep="(.-)" file="(.-)"' do
      found[#found + 1] = check.read_file(name) and time
    end
    return table.concat(found, " "), #found
  end
  evolve { output = "run.pvd", steps = 5, every = 2 }
  check.equal(times(), "0 0.4 0.8 1")
  check.raises(function()
    evolve { output = "run", steps = 100, write = { subdivide = 1 }, degree = 0,
      on_step = function(_, _, step) assert(step < 42, "enough") end }
  end, "enough")
  check.equal(select(2, times()), 43)
end)

check.case("misuse has clear messages", function()
  for _, case in ipairs {
    { { steps = -3 }, "option 'steps' must be a whole number from 1", "-3" },
    { { steps = 2.5 }, "option 'steps'" },
    { { time = -1 }, "later than the start" },
    { { time = { 1, 1 } }, "must rise" },
    { { time = {} }, "empty" },
    { { start = 1e20, time = 1e20 + 1e6 }, "round-off of the time" },
    { { scheme = "eulr" }, 'did you mean "euler"' },
    { { capacity = "0.6 - t" }, "the step to t = 0.75", "capacity is not positive" },
    { { source = "t > 0.3 and 0/0 or 0" }, "the step to t = 0.5", "source" },
    { { initial = "log(x - 2)" }, "initial", "NaN" },
    { { reaction = -1000 }, "too negative" },
    { { reaction = -50 }, "too negative", "shorter steps" },
    { { output = "run.png" }, ".pvd or .vtk" },
  } do
    check.raises(function() evolve(case[1]) end, "wg.evolve", table.unpack(case, 2))
  end
  check.raises(function() evolve { output = "no/folder.pvd" } end, "cannot write", "no/folder")
end)

check.done()
