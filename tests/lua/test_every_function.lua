-- Misuses every public function. It starts from the call in the function's example, and spoils one
-- argument, option or item at a time. Each call must give a sound result or one clear error.
-- `polywg test_every_function.lua PATTERN` takes some functions, and shows each call first.
local wg = require "polywg"
local check = require "check"
local core = require "polywg.core"
local options = require "polywg.options"
local public = require "public"

local NAN = 0 / 0
warn "@off"
local entries = public.study()

-- An object whose finalizer has run, as a script can get from a finalizer of its own.
local function finalized(make)
  local dead
  setmetatable({ make() }, { __gc = function(holder) dead = holder[1] end })
  collectgarbage()
  collectgarbage()
  return assert(dead)
end

local function holding_itself(...)
  local loop = {}
  for _, key in ipairs { ... } do
    loop[key] = loop
  end
  return loop
end

local other = wg.mesh.rectangle { n = { 1, 3 }, cells = "triangle", from = { 5, 5 }, to = { 6, 7 } }
local solid = wg.mesh.box {}
local closed = wg.space(other):assemble()
closed:close()

-- Nothing takes these.
local NONSENSE = {
  NaN = NAN,
  ["a coroutine"] = coroutine.create(print),
  ["a file"] = io.stdout,
  ["a finalized mesh"] = finalized(function() return wg.mesh.box {} end),
}

local NUMBERS = {
  ["0"] = 0, ["-1"] = -1, ["0.5"] = 0.5, inf = math.huge, ["-inf"] = -math.huge,
  ["1e308"] = 1e308, ["-1e308"] = -1e308, ["2^31"] = 1 << 31, ["2^32 + 1"] = (1 << 32) + 1,
  maxinteger = math.maxinteger, mininteger = math.mininteger,
}

local NOTHING = {} -- stands for nil
local ITEMS = options.merged(NUMBERS, NONSENSE, {
  ["nil"] = NOTHING, ["true"] = true, ["false"] = false, ["a word"] = "%s%n", ["{}"] = {},
})

local VALUES = options.merged(ITEMS, {
  ["no text"] = "",
  ["a zero byte"] = "a\0b.vtk",
  ["bad UTF-8"] = "\xff<&\xc3",
  ["a long text"] = ("w"):rep(20000),
  ["{{}}"] = { {} },
  ["{NaN, NaN}"] = { NAN, NAN },
  ["a huge pair"] = { 1e308, -1e308 },
  ["a huge triple"] = { 1 << 40, 1 << 40, 1 << 40 },
  ["a matrix of words"] = { { "(", true }, { {}, "y" } },
  ["a huge key"] = { [1 << 40] = 1 },
  ["odd keys"] = { [true] = 1, [0.5] = 1, [print] = 1 },
  ["{left = true}"] = { left = true },
  ["{left = {}}"] = { left = {} },
  ["a list of itself"] = holding_itself(1, 2),
  ["a table of itself"] = holding_itself("left", "alpha"),
  ["an empty function"] = function() end,
  ["a function of NaN"] = function() return NAN, NAN, NAN end,
  ["a huge function"] = function() return 1e308, -1e308, 1e308 end,
  ["another mesh"] = other,
  ["a 3D mesh"] = solid,
  ["another space"] = wg.space(other),
  ["a finalized solution"] = finalized(function() return wg.solve { mesh = other } end),
  ["a closed system"] = closed,
  ["another solution"] = wg.solve { mesh = other, source = 1 },
  ["a 3D projection"] = wg.space(solid, 0):project(1),
  ["other cells"] = wg.per_cell { 1, 2, 3, 4, 5, 6, 7 },
  ["cells of lists"] = wg.per_cell { { 1 }, { {} }, holding_itself(1, 2), 4 },
  ["other regions"] = wg.by_region { nowhere = 1 },
  ["a domain"] = wg.domain.box {},
})

local function is_plain_table(value)
  return type(value) == "table" and getmetatable(value) == nil
end

-- A copy of the arguments with `value` at the end of a path of keys.
local function with(arguments, path, value, depth)
  depth = depth or 1
  local copy, key = options.merged(arguments or {}), path[depth]
  if depth < #path then
    copy[key] = with(copy[key], path, value, depth + 1)
  elseif value == NOTHING then
    copy[key] = nil
  else
    copy[key] = value
  end
  copy.n = depth == 1 and math.max(copy.n, key) or copy.n
  return copy
end

local function at(arguments, path)
  for _, key in ipairs(path) do
    arguments = arguments and arguments[key]
  end
  return arguments
end

local function invoke(f, arguments)
  local results = table.pack(f(table.unpack(arguments, 1, arguments.n)))
  return results -- not a tail call, so that errors have this file as their place
end

local function call(entry, arguments)
  return public.quietly(invoke, entry.value, arguments)
end

-- The position of the table of options: the one that refuses an unknown option by name.
local function options_position(entry)
  for position = 1, next(entry.options) and entry.arguments.n + 1 or 0 do
    if entry.arguments[position] == nil or is_plain_table(entry.arguments[position]) then
      local ok, message = call(entry, with(entry.arguments, { position, "no_such_option" }, 1))
      if not ok and message:find "unknown option 'no_such_option'" then
        return position
      end
    end
  end
  assert(not next(entry.options), "it takes an unknown option")
end

local function add_items(places, path, list)
  local key = is_plain_table(list) and (list[1] ~= nil and 1 or options.sorted_keys(list)[1])
  if key then
    path = { table.unpack(path) }
    path[#path + 1] = key
    places[#places + 1] = { path = path, values = ITEMS }
    add_items(places, path, list[key])
  end
end

-- Each argument and one more, each option, and the first item of each table in them.
local function places_of(entry)
  local places, position = {}, options_position(entry)
  for i = 1, entry.arguments.n + 1 do
    places[#places + 1] = { path = { i }, values = VALUES, is_read = i <= entry.arguments.n }
    if i ~= position or at(entry.arguments, { i, 1 }) then
      add_items(places, { i }, entry.arguments[i])
    end
  end
  for _, name in ipairs(position and options.sorted_keys(entry.options) or {}) do
    local path = { position, name }
    places[#places + 1] = { path = path, values = VALUES, is_read = true }
    add_items(places, path, at(entry.arguments, path))
  end
  return places
end

-- The numbers in a result, as text.
local function digest(value, depth)
  local class = core.class_of(value)
  if class == "solution" then
    return digest(value:integral())
  elseif class then
    return tostring(value)
  elseif type(value) ~= "table" or (depth or 0) > 3 then
    return type(value) == "number" and (value ~= value and "NaN" or ("%a"):format(value)) or ""
  end
  local parts = {}
  for i, key in ipairs(options.sorted_keys(value)) do
    parts[i] = key == "seconds" and "" or digest(value[key], (depth or 0) + 1)
  end
  return table.concat(parts, " ")
end

-- These keep what they are given, for a later call to judge; help has a word on anything.
local LENIENT = { ["wg.per_cell"] = true, ["wg.by_region"] = true, ["wg.help"] = true }

local function fault_of_error(message)
  if type(message) ~= "string" or not message:find "^[^:]*test_every_function.lua:%d+: " then
    return "an error that is not at the caller's line"
  end
  for _, sign in ipairs { "%[polywg", "bad argument", "stack overflow", "is NULL" } do
    if message:find(sign) then
      return "an error from inside"
    end
  end
  return #message > 2500 and "an error that fills the screen"
end

local function fault_of_call(entry, place, label)
  local ok, outcome = call(entry, with(entry.arguments, place.path, place.values[label]))
  if not ok then
    local fault = fault_of_error(outcome)
    return fault and ("%s: %s"):format(fault, tostring(outcome):sub(1, 200))
  elseif LENIENT[entry.name] then
    return nil
  end
  return place.is_read and NONSENSE[label] and "no error"
    or digest(outcome):find "NaN" and "NaN in the result"
end

local calls = 0

local function check_values(entry, place)
  local faults = {}
  for _, label in ipairs(options.sorted_keys(place.values)) do
    if arg[1] then
      print(entry.name, table.concat(place.path, "."), label, os.clock())
      io.stdout:flush()
    end
    local fault = fault_of_call(entry, place, label)
    faults[#faults + 1] = fault and ("%s gives %s"):format(label, fault) or nil
    calls = calls + 1
  end
  assert(#faults == 0, "\n  " .. table.concat(faults, "\n  "))
end

-- The arguments with a callback at the path that does `deed` at its first call, and is then tame.
local function with_callback(entry, path, deed)
  local tame, arguments = at(entry.arguments, path), nil
  arguments = with(entry.arguments, path, function(...)
    local first = deed
    deed = nil
    if first then
      first(arguments)
    end
    if type(tame) == "function" then
      return tame(...)
    end
    return 1, path[2] == "gradient" and 1 or nil
  end)
  return arguments
end

local function call_in_coroutine(entry, arguments)
  local thread = coroutine.create(call)
  local _, ok, outcome = assert(coroutine.resume(thread, entry, arguments))
  while coroutine.status(thread) ~= "dead" do
    collectgarbage()
    _, ok, outcome = assert(coroutine.resume(thread))
  end
  return ok, outcome
end

local callbacks = 0

local function check_callbacks(entry, path)
  local is_called = false
  local ok, expected = call(entry, with_callback(entry, path, function() is_called = true end))
  if not (ok and is_called) then
    return
  end
  callbacks, expected = callbacks + 1, digest(expected)
  local function outcome_of(deed, caller)
    local passed, outcome = (caller or call)(entry, with_callback(entry, path, deed))
    return passed and digest(outcome), outcome
  end
  for name, deed in pairs {
    ["collects"] = function() collectgarbage() end,
    ["solves"] = function() wg.solve { mesh = other, source = function(x) return x end } end,
    ["catches a failure"] = function() pcall(wg.solve, { mesh = other, source = error }) end,
    ["makes the same call"] = function(arguments) invoke(entry.value, arguments) end,
  } do
    local result, outcome = outcome_of(deed)
    assert(result == expected, ("a callback that %s changes the outcome: %s"):format(name, outcome))
  end
  local result, message = outcome_of(function() error "my own words" end)
  assert(not result and message:find "my own words", "a callback's error is lost")
  assert(not outcome_of(function() error(setmetatable({}, { __tostring = error })) end))
  result, message = outcome_of(coroutine.yield, call_in_coroutine)
  assert(result == expected or not result and message:find "yield", "a yield goes wrong")
  result, message = outcome_of(function(arguments)
    for key in pairs(#path > 1 and arguments[path[1]] or {}) do
      arguments[path[1]][key] = nil
    end
    collectgarbage()
  end)
  assert(result or not fault_of_error(message), message)
end

-- The time goes into the calls that succeed, so options that set the work are made small. Without
-- its limits, a loop that refines would never meet its tolerance on huge data.
local SMALL = {
  mesh = wg.mesh.rectangle { n = 2 },
  meshes = { wg.mesh.rectangle {}, wg.mesh.rectangle { n = 2 } },
  degree = 0, steps = 2, max_steps = 2, max_unknowns = 200,
}

local function shrink(entry)
  for _, name in ipairs(options.sorted_keys(SMALL)) do
    if entry.options[name] and is_plain_table(entry.arguments[1]) then
      local smaller = with(entry.arguments, { 1, name }, SMALL[name])
      entry.arguments = call(entry, smaller) and smaller or entry.arguments
    end
  end
end

-- Of a second call, as a function that changes a setting returns the former one.
local function settled_digest(entry)
  assert(call(entry, entry.arguments))
  return digest(select(2, assert(call(entry, entry.arguments))))
end

local function misuse(entry)
  assert(entry.arguments, "its example does not call it")
  shrink(entry)
  local before = settled_digest(entry)
  for _, place in ipairs(places_of(entry)) do
    local name = ("%s, at %s"):format(entry.name, table.concat(place.path, "."))
    check.case(name, function() check_values(entry, place) end)
    check.case(name .. ", a callback", function() check_callbacks(entry, place.path) end)
  end
  check.equal(settled_digest(entry), before, "after all that")
end

local functions = 0
for _, entry in ipairs(entries) do
  local is_wanted = not entry.unsupported and entry.name:find(arg[1] or "")
  if is_wanted and type(entry.value) == "function" then
    functions = functions + 1
    check.case(entry.name, function() misuse(entry) end)
  end
end

for _, event in ipairs { "__add", "__sub", "__mul" } do
  local entry = { name = "domain " .. event, value = core.Domain[event], options = {},
    arguments = table.pack(wg.domain.disk { segments = 5 }, wg.domain.rectangle {}) }
  check.case(entry.name, function() misuse(entry) end)
end

check.case("objects outlive those that they came from", function()
  local function make()
    local space = wg.space(wg.mesh.rectangle { n = 2 }:refine(), 0)
    local system = space:assemble { source = function() return -2 end, dirichlet = "x^2" }
    local closing <close> = space:assemble { diffusion = space:project(2), dirichlet = "x" }
    return system, closing:solve(), space:lambda(1).basis[1], space:lambda(1).basis[1](0.1, 0.1)
  end
  local system, sol, field, component = make()
  collectgarbage()
  collectgarbage()
  check.near(system:solve():value(0.3, 0.4), 0.09, 1e-12)
  check.near(sol:flux_density(0.3, 0.4), -2, 1e-12)
  check.equal(field(0.1, 0.1), component)
end)

print(("%d functions, %d spoiled calls, %d callbacks"):format(functions, calls, callbacks))
assert(arg[1] or functions > 30 and callbacks > 15, "the search has lost its way")
check.done()
