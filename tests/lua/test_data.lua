-- The kinds of data, and formulas.
local wg = require "polywg"
local core = require "polywg.core"
local data = require "polywg.data"
local check = require "check"

local halves = wg.mesh.rectangle { n = 4, cells = "trapezoid" }
  :mark_region("west", function(x) return x < 0.5 end)
  :mark_region("east", function(x) return x > 0.5 end)

local function fingerprint(problem)
  problem.mesh, problem.source = problem.mesh or halves, problem.source or 1
  return wg.solve(problem):value(0.3, 0.6)
end

local function per_cell(west, east)
  local values = {}
  for cell = 1, 16 do
    values[cell] = halves:cell(cell).regions[1] == "west" and west or east
  end
  return wg.per_cell(values)
end

check.case("one step function in every form", function()
  local forms = {
    "x < 0.5 and 2 or 5", "({2, 5})[x < 0.5 and 1 or 2]", per_cell(2, 5), { west = 2, east = "5" },
    function(x) return x < 0.5 and 2 or 5 end,
    { west = function() return 2 end, east = per_cell(0, 5) },
  }
  for _, option in ipairs { "source", "diffusion", "reaction" } do
    local expected = fingerprint { [option] = forms[1] }
    check.above(math.abs(expected / fingerprint { [option] = 2 } - 1), 0.01)
    for i, form in ipairs(forms) do
      check.near(fingerprint { [option] = form }, expected, 1e-12, option .. " " .. i)
    end
  end
  check.near(fingerprint { dirichlet = wg.by_region(forms[4]) },
    fingerprint { dirichlet = forms[1] }, 1e-12)
end)

check.case("tensors in every form", function()
  local full, step = { { 2, 1 }, { 1, 3 } }, "x < 0.5 and %d or %d"
  local expected = fingerprint {
    diffusion = { { step:format(2, 4), step:format(1, 0) },
      { step:format(1, 0), step:format(3, 4) } },
  }
  local off = { west = 1, east = 0 }
  for _, form in ipairs { { west = full, east = 4 }, per_cell(full, 4),
    { { per_cell(2, 4), off }, { off, { west = 3, east = 4 } } } } do
    check.near(fingerprint { diffusion = form }, expected, 1e-12)
  end
end)

check.case("a region inside another wins", function()
  local mesh = halves:mark_region("all", function() return true end)
  check.near(fingerprint { mesh = mesh, diffusion = { all = 5, west = 2 } },
    fingerprint { diffusion = per_cell(2, 5) }, 1e-13)
end)

check.case("a solution is a datum, at any degree", function()
  local cubic = "1 + x^3 + x*y^2"
  for _, degree in ipairs { 1, 5 } do
    local field = wg.space(halves, degree):project(cubic)
    for _, option in ipairs { "source", "diffusion", "reaction", "dirichlet" } do
      check.near(fingerprint { [option] = field }, fingerprint { [option] = cubic }, 1e-12, option)
    end
  end
end)

check.case("a projection keeps a jump", function()
  local space = wg.space(halves, 1)
  for _, step in ipairs { per_cell(100, 1), { west = 100, east = 1 } } do
    local field = space:project(space:project(step))
    check.near(field:value(0.499, 0.3), 100, 1e-12)
    check.near(field:value(0.501, 0.3), 1, 1e-12)
  end
end)

check.case("a solution keeps the coefficients that it was solved with", function()
  local a = 2
  local sol = wg.solve { mesh = halves, diffusion = function() return a end, dirichlet = "x" }
  a = 100
  check.near(sol:flux_density(0.5, 0.5), -2, 1e-12)
  check.near(sol:errors { exact = 0 }.energy, math.sqrt(2), 1e-12)
end)

local FORMULAS = {
  "-x^2 + 2^-y - -3", "2^x^y", "x - y - 1 - (x - y)", "x / y / 3 * 2", "(-x)^3 + x^-1.5",
  "(5*x) // 0.7 + (-7*y) % 1.1 + fmod(-9*x, y)", "1e-1*x + .5*y + 0x10 + 3.",
  "sin(x)*cos(y) + tan(x*y)", "asin(x/2) * acos(y/2) + atan(x) + atan(-y, -x)",
  "sinh(x) + cosh(x*y) * tanh(y)", "exp(x*y) * log(x + 1) + log(y, 3) + math.sqrt(x + y)",
  "abs(x - y) + floor(3*x) * y - ceil(2*y)", "min(x, y, 0.4) * max(x*x, y) + rad(x) + deg(y)",
  "x > y and x^2 or y <= 0.5 and y^3 or -x", "not (x >= 0.5 or y == x) and 1 or x*y",
  "x ~= y and (x < huge and pi*x or 0) or 2 -- a comment", "(1 < 2 and x < y) and x or y",
}

check.case("the engine evaluates formulas as Lua does", function()
  local space = wg.space(wg.mesh.rectangle { n = 3, from = { 0.1, 0.15 } }, 0)
  for _, text in ipairs(FORMULAS) do
    assert(core.is_formula(text))
    local by_lua = space:project(data.compile(text, 2))
    check.below(space:project(text):errors { exact = by_lua }.l2,
      1e-14 * by_lua:errors { exact = 0 }.l2, text)
  end
end)

check.case("integers are Lua's, and a manufactured source does not wrap around", function()
  local space = wg.space(wg.mesh.rectangle {}, 0)
  for text, expected in pairs {
    ["(maxinteger + floor(x + 1)) / 2^63"] = -1,
    ["(9007199254740993 * ceil(x)) % 2"] = 1,
    ["atan(ceil(-x), -1) / pi"] = 1,
    ["floor(log(1000, 10))"] = 3,
  } do
    assert(core.is_formula(text))
    check.near(space:project(text):integral(), expected, 1e-15, text)
  end
  local source = wg.manufactured { exact = "2e9 * x^2", diffusion = 1e10 }
  check.near(space:project(source):integral(), -4e19, 1e-15)
end)

check.case("other expressions run in Lua, and see only the variables and math", function()
  local space = wg.space(wg.mesh.rectangle {}, 0)
  for text, expected in pairs {
    ["(modf(x + 2))"] = 2, ["tointeger(3.0) << 1"] = 6, ["ult(1, -1) and 4 or 5"] = 4,
    ["random(7, 7)"] = 7, ["#{x, y}"] = 2, ["({tanh(1e-20)})[1]"] = 1e-20,
  } do
    assert(not core.is_formula(text))
    check.near(space:project(text):integral(), expected, 1e-15, text)
  end
  for name in pairs(_G) do
    if name ~= "math" then
      check.raises(function() space:project(name .. " and 1") end, ("name '%s'"):format(name))
    end
  end
end)

check.case("messages quote the expression", function()
  for text, cause in pairs {
    ["log(x - 2)"] = "is NaN", ["1/0"] = "is infinite", ["x*z"] = "uses z", ["t"] = "depends on t",
    ["1 // floor(x)"] = "is NaN", ["sine(x)"] = "failed", ["x < 2"] = "returned boolean",
    ["({})[1] + x"] = "failed",
  } do
    for _, source in ipairs { text, { west = text, east = 1 } } do
      check.raises(function() fingerprint { source = source } end, "source",
        ('the expression "%s" %s'):format(text, cause))
    end
  end
  check.raises(function() fingerprint { source = ("x + "):rep(50) .. "0/0" } end, 'x + ..." is NaN')
  check.raises(function() fingerprint { source = function() end } end, "the function returned")
end)

check.case("derivatives agree with differences", function()
  for _, text in ipairs(FORMULAS) do
    local f, h = data.compile(text, 2), 1e-6
    for _, point in ipairs { { 0.31, 0.77 }, { 0.83, 0.29 }, { 0.21, 0.44 } } do
      local x, y = table.unpack(point)
      local slopes = { (f(x + h, y) - f(x - h, y)) / (2 * h),
        (f(x, y + h) - f(x, y - h)) / (2 * h) }
      for axis, slope in ipairs(slopes) do
        local derivative = core.derivative(text, axis)
        assert(core.is_formula(derivative))
        check.below(math.abs(data.compile(derivative, 2)(x, y) - slope),
          1e-7 * (1 + math.abs(slope)), derivative)
      end
    end
  end
end)

check.case("manufactured sources", function()
  local function at(source) return data.compile(source, 3)(0.3, 0.7, 0.2) end
  check.equal(wg.manufactured { exact = "x + y" }, "0")
  check.near(at(wg.manufactured { exact = "x^2 * z^3" }), -2 * 0.2 ^ 3 - 6 * 0.09 * 0.2, 1e-15)
  check.near(at(wg.manufactured { exact = "x^2*y", reaction = "y", dim = 2,
    diffusion = { { "x", 2 }, { 2, "y^2" } } }), 0.09 * 0.49 - 0.84 - 2.4 - 0.126, 1e-15)
  local sources = wg.manufactured { exact = "x^2", diffusion = { west = 2, east = "x" } }
  check.near(at(sources.west), -4, 0)
  check.near(at(sources.east), -1.2, 1e-15)
  check.raises(function() wg.manufactured { exact = math.sin } end, "exact must be", "expression")
  check.raises(function() wg.manufactured { exact = "x + foo" } end, "character 5")
end)

check.case("data in t are measured at a time, and refused without one", function()
  local sol = wg.space(halves, 1):project "2 * x^2"
  local function square(x, _, t) return t * x ^ 2 end
  local by_region = { west = square, east = "t*x*x" }
  for _, exact in ipairs { "t * x^2", "({t})[1] * x^2", square, by_region } do
    check.below(sol:errors { exact = exact, time = 2 }.gradient, 1e-10)
    check.near(sol:errors { exact = exact, time = 3 }.l2, math.sqrt(1 / 5), 1e-13)
  end
  check.below(sol:errors { exact = square, time = 2,
    gradient = function(x, _, t) return 2 * t * x, 0 end }.gradient, 1e-13)
  for _, source in ipairs { "x * t", "({t})[1]", { west = 1, east = "t" } } do
    check.raises(function() fingerprint { source = source } end, "source", "t is for wg.evolve")
  end
  check.equal(fingerprint { source = "(function(t) return t end)(1)" }, fingerprint {})
  local source = wg.manufactured { exact = "t^2 * x^2", capacity = "y", diffusion = "t" }
  check.near(data.compile(source, 2)(2, 5, 3), 5 * 6 * 4 - 54, 1e-15)
end)

check.case("the gradient may be given in any form, or derived", function()
  local exact = "sin(3*x) * exp(y)"
  local sol = wg.solve { mesh = halves, degree = 2, source = "8 * " .. exact, dirichlet = exact }
  local expected = sol:errors { exact = exact }
  local function gradient(x, y)
    return 3 * math.cos(3 * x) * math.exp(y), math.sin(3 * x) * math.exp(y)
  end
  for _, given in ipairs {
    { exact = exact, gradient = { "3*cos(3*x) * exp(y)", exact } },
    { exact = exact, gradient = gradient },
    { exact = data.compile(exact, 2) },
    { exact = { west = exact, east = exact } },
  } do
    for norm, value in pairs(sol:errors(given)) do
      check.near(value, expected[norm], 1e-5, norm)
    end
  end
end)

check.case("a function sees its upvalues in order, and may solve", function()
  local calls, mesh = 0, wg.mesh.rectangle { n = 70, cells = "triangle" }
  local sol = wg.solve { mesh = mesh, source = function(x)
    calls = calls + 1
    if calls == 50000 then
      collectgarbage()
      local inner = wg.solve { mesh = halves, dirichlet = function() return 2 end }
      check.near(inner:integral(), 2, 1e-13)
    end
    return x
  end }
  check.equal(calls, 7 * 2 * 70 ^ 2)
  check.equal(sol:integral(), wg.solve { mesh = mesh, source = "x" }:integral())
end)

check.done()
