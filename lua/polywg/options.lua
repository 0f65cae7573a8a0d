-- Checks tables of options, so that misuse gives one error that names the option and what it takes.
local core = require "polywg.core"

local options = {}

---@class polywg.Kind what an option takes
---@field takes string for messages: "a positive number"
---@field accepts fun(value: any): any
---@field choices? string[]
---@field required? boolean

---Raises at the line of the user's script.
---@param format string
---@param ... any
function options.fail(format, ...)
  core.fail(format:format(...))
end

---A short text for any value, for messages.
---@param value any
---@return string
function options.describe(value)
  if type(value) == "string" then
    return ("%q"):format(#value > 60 and value:sub(1, 57) .. "..." or value)
  elseif type(value) == "number" or type(value) == "boolean" or value == nil then
    return value ~= value and "NaN" or tostring(value)
  elseif type(value) == "table" and #value > 0 and #value <= 4 and type(value[1]) ~= "table" then
    local items = {}
    for i, item in ipairs(value) do
      items[i] = type(item) == "table" and "{...}" or options.describe(item)
    end
    return "{" .. table.concat(items, ", ") .. "}"
  end
  return "a " .. (core.class_of(value) or type(value))
end

---@param map table<string, any>
---@return string[]
function options.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b) return tostring(a) < tostring(b) end)
  return keys
end

---A new table with the entries of all these; later ones win.
---@param ... table
---@return table
function options.merged(...)
  local all = {}
  for _, part in ipairs { ... } do
    for key, value in pairs(part) do
      all[key] = value
    end
  end
  return all
end

---@param a string
---@param b string
---@return integer
local function edit_distance(a, b)
  local row = {}
  for j = 0, #b do
    row[j] = j
  end
  for i = 1, #a do
    local diagonal = row[0]
    row[0] = i
    for j = 1, #b do
      local replaced = diagonal + (a:byte(i) == b:byte(j) and 0 or 1)
      diagonal, row[j] = row[j], math.min(replaced, row[j] + 1, row[j - 1] + 1)
    end
  end
  return row[#b]
end

---@param word string
---@param known string[]
---@return string
function options.nearest(word, known)
  local best, least = known[1], math.huge
  word = word:sub(1, 40):lower()
  for _, candidate in ipairs(known) do
    local distance = candidate:sub(1, #word) == word and 0.5 or edit_distance(word, candidate)
    if distance < least then
      best, least = candidate, distance
    end
  end
  return best
end

---@param what string the function's name
---@param label string such as "option 'n'"
---@param value any
---@param kind polywg.Kind
function options.check_value(what, label, value, kind)
  if kind.accepts(value) then
    return
  end
  local hint = ""
  if kind.choices and type(value) == "string" then
    hint = (' (did you mean "%s"?)'):format(options.nearest(value, kind.choices))
  end
  options.fail("%s: %s must be %s, not %s%s", what, label, kind.takes, options.describe(value),
    hint)
end

---@param what string the function's name
---@param given table? the user's options; nil is the empty table
---@param known table<string, polywg.Kind>
---@return table given
function options.check(what, given, known)
  if given == nil then
    given = {}
  elseif type(given) ~= "table" then
    options.fail("%s: expected a table of options, got %s", what, options.describe(given))
  end
  local names = options.sorted_keys(known)
  for _, key in ipairs(options.sorted_keys(given)) do
    if type(key) ~= "string" then
      options.fail("%s: %s has no option name; the options are %s", what,
        options.describe(given[key]), table.concat(names, ", "))
    elseif not known[key] then
      options.fail("%s: unknown option '%s' (did you mean '%s'?)", what, key,
        options.nearest(key, names))
    end
  end
  for _, name in ipairs(names) do
    if given[name] ~= nil then
      options.check_value(what, ("option '%s'"):format(name), given[name], known[name])
    elseif known[name].required then
      options.fail("%s: option '%s' is missing; it takes %s", what, name, known[name].takes)
    end
  end
  return given
end

---@param takes string
---@param accepts fun(value: any): any
---@return polywg.Kind
function options.kind(takes, accepts)
  return { takes = takes, accepts = accepts }
end

---@param kind polywg.Kind
---@return polywg.Kind
function options.required(kind)
  return { takes = kind.takes, accepts = kind.accepts, choices = kind.choices, required = true }
end

---@param a polywg.Kind
---@param b polywg.Kind
---@return polywg.Kind
function options.either(a, b)
  return options.kind(a.takes .. ", or " .. b.takes, function(value)
    return a.accepts(value) or b.accepts(value)
  end)
end

---@param least integer
---@param most? integer
---@return polywg.Kind
function options.integer(least, most)
  local takes = ("a whole number from %d%s"):format(least, most and " to " .. most or "")
  return options.kind(takes, function(value)
    return type(value) == "number" and math.tointeger(value) and value >= least
      and value <= (most or math.huge)
  end)
end

---@param ... string
---@return polywg.Kind
function options.choice(...)
  local choices, allowed = { ... }, {}
  for _, choice in ipairs(choices) do
    allowed[choice] = true
  end
  return {
    takes = 'one of "' .. table.concat(choices, '", "') .. '"',
    accepts = function(value) return allowed[value] end,
    choices = choices,
  }
end

---@param takes string
---@param item polywg.Kind
---@param length? integer any length if nil
---@return polywg.Kind
function options.list(takes, item, length)
  return options.kind(takes, function(value)
    if type(value) ~= "table" or (length and #value ~= length) then
      return false
    end
    local count = 0
    for key, entry in pairs(value) do
      count = count + 1
      if math.type(key) ~= "integer" or key < 1 or key > #value or not item.accepts(entry) then
        return false
      end
    end
    return count == #value
  end)
end

---@param class string such as "mesh"
---@return polywg.Kind
function options.object(class)
  return options.kind("a " .. class, function(value) return core.class_of(value) == class end)
end

---@param name string a Lua type
---@return polywg.Kind
function options.of_type(name)
  return options.kind("a " .. name, function(value) return type(value) == name end)
end

options.number = options.kind("a finite number", function(value)
  return type(value) == "number" and value > -math.huge and value < math.huge
end)

options.positive = options.kind("a positive number", function(value)
  return options.number.accepts(value) and value > 0
end)

---@param dim integer
---@return polywg.Kind
function options.point(dim)
  return options.list(dim == 2 and "a point {x, y}" or "a point {x, y, z}", options.number, dim)
end

return options
