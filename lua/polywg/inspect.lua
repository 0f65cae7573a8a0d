-- Values as the prompt shows them.
local _ENV = require "polywg.builtins"
local tokens = require "polywg.tokens"
local typeset = require "polywg.typeset"

local MOST_ITEMS, MOST_DEPTH, MOST_IN_ALL, LONGEST_STRING = 100, 5, 1000, 200

---@class polywg.Inspection
---@field width integer
---@field open table<table, boolean> the tables around the present one
---@field left integer how many more items may be shown

local ESCAPES = { ["\n"] = "\\n", ["\t"] = "\\t", ['"'] = '\\"', ["\\"] = "\\\\" }

---@param text string
---@return string
local function quoted(text)
  local shown = text:sub(1, LONGEST_STRING)
  local special = utf8.len(shown) and '[%c"\\]' or '[%c"\\\128-\255]'
  shown = shown:gsub(special, function(byte)
    return ESCAPES[byte] or ("\\%03d"):format(byte:byte())
  end)
  return ('"%s"%s'):format(shown, #text > LONGEST_STRING and "..." or "")
end

---Numbers, then strings, each in order; then the rest.
---@param a any
---@param b any
---@return boolean
local function precedes(a, b)
  local ranks = { number = 1, string = 2 }
  local rank_a, rank_b = ranks[type(a)] or 3, ranks[type(b)] or 3
  return rank_a < rank_b or rank_a == rank_b and rank_a < 3 and a < b
end

---@param value table
---@return integer length of its list
---@return any[] keys all others, in order
local function keys_of(value)
  local length, keys = 0, {}
  while rawget(value, length + 1) ~= nil do
    length = length + 1
  end
  for key in pairs(value) do
    if math.type(key) ~= "integer" or key < 1 or key > length then
      keys[#keys + 1] = key
    end
  end
  table.sort(keys, precedes)
  return length, keys
end

---On one line if that fits; or else a list of short items fills lines, and others get one each.
---@param items string[]
---@param fills boolean
---@param room integer for one line
---@param width integer for each of several
---@return string
local function braced(items, fills, room, width)
  local line = "{ " .. table.concat(items, ", ") .. " }"
  if typeset.length(line) <= room and not line:find "\n" then
    return items[1] and line or "{}"
  end
  local lines = {}
  for _, item in ipairs(items) do
    local longer = fills and lines[1] and lines[#lines] .. " " .. item .. ","
    if longer and typeset.length(longer) + 2 <= width and not longer:find "\n" then
      lines[#lines] = longer
    else
      lines[#lines + 1] = item .. ","
    end
  end
  return "{\n  " .. table.concat(lines, "\n"):gsub("\n", "\n  ") .. "\n}"
end

---@param value any
---@param state polywg.Inspection
---@param depth integer
---@param label string what stands before it on its line
---@return string
local function text_of(value, state, depth, label)
  local metatable = debug.getmetatable(value)
  if type(value) == "string" then
    return quoted(value)
  elseif type(value) == "function" then
    return "<function>"
  elseif metatable and rawget(metatable, "__tostring") then
    return depth == 0 and tostring(value) or "<" .. tostring(value) .. ">"
  elseif type(value) ~= "table" then
    return tostring(value)
  elseif state.open[value] or depth >= MOST_DEPTH or state.left <= 0 then
    return state.open[value] and "<cycle>" or "{...}"
  end
  state.open[value] = true
  local length, keys = keys_of(value)
  local items, shown_of_list = {}, math.min(length, MOST_ITEMS)
  for i = 1, shown_of_list + math.min(#keys, MOST_ITEMS) do
    local key, name = i, ""
    if i > shown_of_list then
      key = keys[i - shown_of_list]
      local is_name = type(key) == "string" and key:find "^[%a_][%w_]*$"
        and not tokens.KEYWORDS[key]
      name = (is_name and key or "[" .. text_of(key, state, MOST_DEPTH, "") .. "]") .. " = "
    end
    items[i], state.left = name .. text_of(value[key], state, depth + 1, name), state.left - 1
  end
  local hidden = length + #keys - #items
  items[#items + 1] = hidden > 0 and ("... %d more"):format(hidden) or nil
  state.open[value] = nil
  local width = state.width - 2 * depth - 1
  return braced(items, #keys == 0, width - typeset.length(label), width)
end

---A string is shown as it is, and a function of the module by its signature.
---@param value any
---@param width integer
---@return string
return function(value, width)
  if type(value) == "function" then
    local entry = require("polywg.manual").entry_of(value)
    return entry and entry.title or tostring(value)
  end
  return type(value) == "string" and value
    or text_of(value, { width = width, open = {}, left = MOST_IN_ALL }, 0, "")
end
