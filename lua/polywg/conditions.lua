-- The options dirichlet, neumann and robin, as one list of conditions.
local data = require "polywg.data"
local options = require "polywg.options"

local conditions = {}

---@class polywg.Condition
---@field kind "dirichlet"|"neumann"|"robin"
---@field name? string nil for all that no other condition names
---@field value any
---@field alpha? any
---@field given_alpha? polywg.Datum as the user wrote it

local KINDS = { "dirichlet", "neumann", "robin" }

---@param kind string
---@param name string?
---@param given any
---@param dim integer
---@return polywg.Condition
local function make(kind, name, given, dim)
  local label = name and ("%s on '%s'"):format(kind, name) or kind
  if kind ~= "robin" then
    return { kind = kind, name = name, value = data.prepare(label, given, dim) }
  elseif not name or type(given) ~= "table" then
    options.fail("robin must be a table by boundary, as in {right = {alpha = 1, value = 0}}")
  end
  options.check(label, given, { alpha = data.kind, value = data.kind })
  return {
    kind = kind,
    name = name,
    value = data.prepare(label, given.value or 0, dim),
    alpha = given.alpha and data.prepare("alpha of " .. label, given.alpha, dim),
    given_alpha = given.alpha,
  }
end

---@param given table the user's options
---@param dim integer
---@return polywg.Condition[]
local function parse(given, dim)
  local list = {}
  for _, kind in ipairs(KINDS) do
    if data.is_by_boundary(given[kind]) then
      for _, name in ipairs(options.sorted_keys(given[kind])) do
        list[#list + 1] = make(kind, name, given[kind][name], dim)
      end
    elseif given[kind] ~= nil then
      list[#list + 1] = make(kind, nil, given[kind], dim)
    end
  end
  return list
end

---@param given table the options of space:assemble
---@param dim integer
---@return polywg.Condition[]
function conditions.of_assembly(given, dim)
  if not (given.dirichlet or given.neumann or given.robin) then
    return { { kind = "dirichlet", value = 0 } }
  end
  local list = parse(given, dim)
  for _, condition in ipairs(list) do
    if condition.kind == "robin" and not condition.alpha then
      options.fail("robin on '%s': option 'alpha' is missing", condition.name)
    end
  end
  -- The engine reads an empty list as u = 0, but empty tables leave everything insulated.
  return #list > 0 and list or { { kind = "neumann", value = 0 } }
end

---@param a any
---@param b any
---@return boolean
local function same(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then
    return a == b
  end
  for key, value in pairs(a) do
    if not same(value, b[key]) then
      return false
    end
  end
  return #options.sorted_keys(a) == #options.sorted_keys(b)
end

---Gives the new value to each old condition that it covers, or else adds it.
---@param list polywg.Condition[]
---@param new polywg.Condition
local function apply(list, new)
  local covered, has_rest = false, false
  for i, old in ipairs(list) do
    has_rest = has_rest or not old.name
    if old.kind == new.kind and (old.name == new.name or not new.name) then
      if new.alpha and not same(new.given_alpha, old.given_alpha) then
        options.fail("robin on '%s': alpha is part of the matrix; assemble again", old.name)
      end
      list[i] = { kind = old.kind, name = old.name, value = new.value }
      covered = true
    end
  end
  if not covered and not new.name and (has_rest or new.kind == "dirichlet") then
    options.fail("system:solve: the system was assembled with no %s condition", new.kind)
  elseif not covered and new.kind == "robin" then
    options.fail("system:solve: the system was assembled with no robin on '%s'", new.name)
  elseif not covered or (new.kind == "neumann" and not new.name and not has_rest) then
    list[#list + 1] = new
  end
end

---The assembled conditions with the new values of system:solve.
---@param assembled polywg.Condition[]
---@param given table
---@param dim integer
---@return polywg.Condition[]
function conditions.updated(assembled, given, dim)
  local list = table.move(assembled, 1, #assembled, 1, {})
  for _, new in ipairs(parse(given, dim)) do
    apply(list, new)
  end
  return list
end

return conditions
