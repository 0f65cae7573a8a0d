-- wg.manufactured: the source that makes a formula the solution.
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"

local TIME_AXIS = 4
local DEEPEST = 8 -- more than matrices and regions can need; a table may hold itself

---@param label string
---@param value any
---@return string
local function formula(label, value)
  if options.number.accepts(value) then
    local text = ("%.17g"):format(value):gsub("[^%w+-]+", ".")
    return text:find "^%-?%d%d%d%d%d+$" and text .. ".0" or text -- integers could wrap around
  elseif type(value) ~= "string" then
    options.fail("wg.manufactured: %s must be a number or an expression, not %s", label,
      options.describe(value))
  end
  local is_formula, reason = core.is_formula(value)
  if not is_formula then
    options.fail("wg.manufactured: cannot differentiate %s: %s", label, reason)
  end
  return value:gsub("%-%-[^\n]*", "") -- a comment would swallow the closing bracket
end

---@param terms string[]
---@param a string
---@param b string
local function add_product(terms, a, b)
  if a ~= "0" and b ~= "0" then
    terms[#terms + 1] = a == "1" and ("(%s)"):format(b) or ("(%s)*(%s)"):format(a, b)
  end
end

---capacity du/dt + c u - div(a grad u)
---@param given table with no tables by region in it
---@param dim integer
---@return string
local function source_of(given, dim)
  local u, terms = formula("exact", given.exact), {}
  add_product(terms, formula("reaction", given.reaction or 0), u)
  add_product(terms, formula("capacity", given.capacity or 1), core.derivative(u, TIME_AXIS))
  terms = { terms[1] and table.concat(terms, " + ") or "0" }
  for i = 1, dim do
    local flux = {}
    for j = 1, dim do
      local entry = formula("diffusion", data.entry(given.diffusion or 1, i, j))
      add_product(flux, entry, core.derivative(u, j))
    end
    local divergence = core.derivative(flux[1] and table.concat(flux, " + ") or "0", i)
    terms[#terms + 1] = divergence ~= "0" and ("(%s)"):format(divergence) or nil
  end
  return (table.concat(terms, " - "):gsub("^0 %- ", "-"))
end

---Adds the names of all tables by region within a value to a set.
---@param value any
---@param names table<string, true>
---@param depth integer how many tables hold the value
---@return table<string, true> names
local function collect_regions(value, names, depth)
  if depth > DEEPEST then
    options.fail "wg.manufactured: the tables in the data are nested too deeply"
  end
  local is_named = data.is_named(value)
  for key, part in pairs((is_named or data.is_list(value)) and value or {}) do
    if is_named then
      names[key] = true
    end
    collect_regions(part, names, depth + 1)
  end
  return names
end

---@param label string
---@param value any
---@param region string
---@return any
local function restricted(label, value, region)
  if data.is_named(value) then
    return value[region] or options.fail("wg.manufactured: %s has no value for region '%s'", label,
      region)
  elseif not data.is_list(value) then
    return value
  end
  local parts = {}
  for i, part in ipairs(value) do
    parts[i] = restricted(label, part, region)
  end
  return parts
end

---@param given table with no tables by region in it
---@return string
local function source_in_its_dimension(given)
  local dim = given.dim or data.is_list(given.diffusion) and math.max(#given.diffusion, 2) or 3
  data.has_matrix(given.diffusion, math.min(dim, 3))
  return source_of(given, dim)
end

local KNOWN = {
  exact = options.required(data.kind),
  diffusion = data.kind,
  reaction = data.kind,
  capacity = data.kind,
  dim = options.integer(2, 3),
}

---@param given {exact: any, diffusion?: any, reaction?: any, capacity?: any, dim?: integer}
---@return string|table<string, string> source by region if any of the data are
return function(given)
  given = options.check("wg.manufactured", given, KNOWN)
  local regions = collect_regions(
    { given.exact, given.diffusion or 1, given.reaction or 0, given.capacity or 1 }, {}, 0)
  if not next(regions) then
    return source_in_its_dimension(given)
  end
  local sources = {}
  for _, region in ipairs(options.sorted_keys(regions)) do
    local own = {}
    for label, value in pairs(given) do
      own[label] = restricted(label, value, region)
    end
    sources[region] = source_in_its_dimension(own)
  end
  return sources
end
