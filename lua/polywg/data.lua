-- Checks the users' data, and puts them in the few forms that the engine's bindings take.
local core = require "polywg.core"
local options = require "polywg.options"
local sandbox = require "polywg.sandbox"

local data = {}

---@alias polywg.Datum number|string|function|polywg.Solution|polywg.PerCell|table<string, any>

---@class polywg.PerCell
---@field values any[]
local PerCell = { __name = "per-cell array" }

-- Marks a table by region where a table by boundary is expected.
local ByRegion = {}

-- For the functions made here, whose parameters do not tell: whether they use the time.
local uses_time = setmetatable({}, { __mode = "k" })

-- For the functions compiled from expressions: their texts, which the bindings put in messages.
local quotations = setmetatable(core.quotations, { __mode = "k" })

local TAKES = "a number, a function, an expression, wg.per_cell(...), a solution, or a table of "
  .. "those by name"

local NUMBERED = '. Put a list of values in wg.per_cell, and write a number that is a name as ["7"]'

---@param value any
---@return boolean
local function is_per_cell(value)
  return getmetatable(value) == PerCell
end

data.is_per_cell = is_per_cell

---Whether it is a table keyed by names, as opposed to a list or a per-cell array.
---@param value any
---@return boolean
function data.is_named(value)
  if type(value) ~= "table" or is_per_cell(value) then
    return false
  end
  for key in pairs(value) do
    if type(key) ~= "string" then
      return false
    end
  end
  return true
end

---@param values table<string, polywg.Datum>
---@return table<string, polywg.Datum>
function data.by_region(values)
  options.check_value("wg.by_region", "the argument", values,
    options.kind("a table keyed by region", data.is_named))
  return setmetatable(options.merged(values), ByRegion)
end

---@param value any
---@return boolean
function data.is_by_boundary(value)
  return data.is_named(value) and getmetatable(value) ~= ByRegion
end

---@param value any
---@return boolean
function data.is_list(value)
  return type(value) == "table" and #value > 0
end

---@param values (number|number[][])[] a number, or for the diffusion a matrix, for each cell
---@return polywg.PerCell
function data.per_cell(values)
  options.check_value("wg.per_cell", "the argument", values, options.of_type "table")
  local count = 0
  for key in pairs(values) do
    if math.type(key) ~= "integer" or key < 1 then
      options.fail("wg.per_cell: expected a list, but it has the key %s", options.describe(key))
    end
    count = math.max(count, key)
  end
  local copy = {}
  for cell = 1, count do
    local value = values[cell]
    if not data.is_list(value) and not options.number.accepts(value) then
      options.check_value("wg.per_cell", "the value for cell " .. cell, value, options.number)
    end
    copy[cell] = value
  end
  return setmetatable({ values = copy }, PerCell)
end

---An expression as a Lua function of the coordinates, and of the time if that follows them.
---@param text string
---@param dim integer
---@param label? string for messages
---@return fun(x: number, y: number, z?: number, t?: number): number
function data.compile(text, dim, label)
  local variables = dim == 2 and "x, y" or "x, y, z"
  local compiled, problem = sandbox.load(text, variables)
  if not compiled then
    local _, reason = core.is_formula(text)
    problem = reason and reason:find "limit" and reason or problem
    options.fail("%s%s is not a Lua expression: %s", label and label .. ": " or "",
      options.describe(text), problem)
  end
  if not text:find "%f[%w_]t%f[^%w_]" then
    uses_time[compiled] = false
    return compiled
  end
  local timed = assert(sandbox.load(text, variables .. ", t"))
  return function(...) return (select("#", ...) > dim and timed or compiled)(...) end
end

---@param f function
---@param dim integer
---@return boolean
local function takes_time(f, dim)
  if uses_time[f] ~= nil then
    return uses_time[f]
  end
  local parameters = debug and debug.getinfo(f, "u") -- a host may leave that library out
  return not parameters or parameters.isvararg or parameters.nparams > dim
end

---A prepared datum whose functions get the time after the coordinates, if they take it.
---@param prepared any
---@param dim integer
---@return any
function data.in_time(prepared, dim)
  if type(prepared) == "function" then
    return takes_time(prepared, dim) and { of_time = prepared } or prepared
  elseif type(prepared) ~= "table" or not prepared.names then
    return prepared
  end
  local parts = {}
  for i, part in ipairs(prepared.data) do
    parts[i] = data.in_time(part, dim)
  end
  return { names = prepared.names, data = parts }
end

---A prepared datum with t held at `time`, or as it is if that is nil.
---@param prepared any
---@param dim integer
---@param time? number
---@return any
function data.at_time(prepared, dim, time)
  return time and { time = time, datum = data.in_time(prepared, dim) } or prepared
end

---@param label string
---@param value any
---@param dim integer
---@return any
local function prepare_single(label, value, dim)
  if type(value) == "string" then
    if core.is_formula(value) then
      return value
    end
    local compiled = data.compile(value, dim, label)
    quotations[compiled] = options.describe(value)
    return compiled
  elseif is_per_cell(value) then
    for cell, entry in ipairs(value.values) do
      if type(entry) ~= "number" then
        options.fail("%s: cell %d needs a number, not %s", label, cell, options.describe(entry))
      end
    end
    return { cells = value.values }
  elseif options.number.accepts(value) or type(value) == "function"
    or core.class_of(value) == "solution" then
    return value
  end
  options.fail("%s must be %s, not %s%s", label, TAKES, options.describe(value),
    type(value) == "table" and not data.is_named(value) and NUMBERED or "")
end

---@param label string for messages: "source"
---@param value polywg.Datum
---@param dim integer
---@return any
function data.prepare(label, value, dim)
  if not data.is_named(value) then
    return prepare_single(label, value, dim)
  end
  local names, prepared = options.sorted_keys(value), {}
  if #names == 0 then
    options.fail("%s: the table names no region", label)
  end
  for i, name in ipairs(names) do
    prepared[i] = prepare_single(("%s in region '%s'"):format(label, name), value[name], dim)
  end
  return { names = names, data = prepared }
end

---Whether a matrix is somewhere in the diffusion. Each one must have the mesh's dimension.
---@param value any
---@param dim integer
---@return boolean
function data.has_matrix(value, dim)
  if data.is_list(value) then
    local row = options.list("", options.kind("", function() return true end), dim)
    if not options.list("", row, dim).accepts(value) then
      options.fail("diffusion: in %dD a matrix must be a list of %d rows of %d data%s", dim, dim,
        dim, type(value[1]) ~= "table" and NUMBERED or "")
    end
    return true
  end
  local found, parts = false, is_per_cell(value) and value.values or data.is_named(value) and value
  for _, part in pairs(parts or {}) do
    if data.is_named(part) then
      options.fail("diffusion: a region needs one datum or a matrix, not a table of regions")
    end
    found = type(part) == "table" and data.has_matrix(part, dim) or found
  end
  return found
end

---Entry (i, j) of a diffusion in which scalars and matrices may be mixed, as a scalar datum.
---@param value any
---@param i integer
---@param j integer
---@return polywg.Datum
function data.entry(value, i, j)
  if data.is_list(value) then
    return value[i][j]
  elseif not is_per_cell(value) and not data.is_named(value) then
    return i == j and value or 0
  end
  local entries = {}
  for key, part in pairs(is_per_cell(value) and value.values or value) do
    entries[key] = data.entry(part, i, j)
  end
  return is_per_cell(value) and data.per_cell(entries) or entries
end

---A function that tries to return a tensor must not pass for a scalar.
---@param diffusion function
---@param dim integer
---@return function
local function scalar_only(diffusion, dim)
  local function checked(...)
    local value, more = diffusion(...)
    if more or type(value) == "table" then
      error("it must return one number; give a tensor as rows of data, {{a, b}, {b, c}}", 0)
    end
    return value
  end
  uses_time[checked] = takes_time(diffusion, dim)
  return checked
end

---@param value any
---@param dim integer
---@return any[] entries one for a scalar, or all of a matrix row by row
function data.prepare_diffusion(value, dim)
  if not data.has_matrix(value, dim) then
    value = type(value) == "function" and scalar_only(value, dim) or value
    return { data.prepare("diffusion", value, dim) }
  end
  local entries = {}
  for i = 1, dim do
    for j = 1, dim do
      local label = ("diffusion[%d][%d]"):format(i, j)
      entries[#entries + 1] = data.prepare(label, data.entry(value, i, j), dim)
    end
  end
  return entries
end

-- As an option, a datum is checked later, when the dimension is known.
data.kind = options.kind(TAKES, function(value) return type(value) ~= "boolean" end)

-- The degree of a rule.
data.quadrature = options.integer(0, 60)

return data
