-- Writes the annotations for the Lua language server, from the pages of docs/reference:
--   polywg scripts/annotations.lua PATH
local manual = require "polywg.manual"
local typeset = require "polywg.typeset"

local PREAMBLE = [[
---@meta polywg
-- Made from polywg's reference manual.

---A number, an expression, a function of the coordinates, a solution, or a table of those.
---@alias polywg.Datum number|string|function|polywg.Solution|table

---@alias polywg.Point number[]
]]

-- What no signature says.
local CLASS_EXTRAS = {
  domain = {
    "---@operator add(polywg.Domain): polywg.Domain",
    "---@operator sub(polywg.Domain): polywg.Domain",
    "---@operator mul(polywg.Domain): polywg.Domain",
  },
  rows = { "---@field [integer] table<string, any>" },
}

local TYPES = { datum = "polywg.Datum", point = "polywg.Point", solution = "polywg.Solution" }
for name in ("any boolean function integer number string table"):gmatch "%S+" do
  TYPES[name] = name
end

-- A parameter's type goes by its name.
local PARAMETERS = {
  boundary = "string", name = "string", path = "string", region = "string",
  x = "number", y = "number", z = "number", cell = "integer", degree = "integer",
  marked = "integer[]", f = "function", test = "function", values = "table",
}

local lines = { PREAMBLE }

local function put(format, ...)
  lines[#lines + 1] = format:format(...)
end

local function capitalized(name)
  return (name:gsub("^wg%.", ""):gsub("[.:_]?(%a)(%w*)", function(first, rest)
    return first:upper() .. rest
  end))
end

-- "integer or point[]" is integer|polywg.Point[].
local function type_of(words)
  return (words:gsub(",? or ", "|"):gsub(", ", "|"):gsub("[%a_][%w_ ]*", function(word)
    return TYPES[word] or "any"
  end))
end

local function put_description(entry)
  for i, block in ipairs(entry.blocks) do
    local text = block.kind == "code" and ("```%s\n%s```"):format(block.language, block.text)
      or block.text and typeset.wrapped(block.text:gsub("%[([^][]+)%]%b()", "%1"), 96,
        block.kind == "item" and "- " or "")
    if text then
      put("---%s%s", i > 1 and "\n---" or "", (text:gsub("\n", "\n---")))
    end
  end
end

local function put_class(name, keys, are_options)
  put("---@class %s", name)
  for _, key in ipairs(keys) do
    local types = { type_of(key.type or "any") }
    for _, choice in ipairs(are_options and manual.choices(key) or {}) do
      types[#types + 1] = ('"%s"'):format(choice)
    end
    local optional = are_options and key.default ~= "required"
    put("---@field %s%s %s # %s%s", key.name, optional and "?" or "", table.concat(types, "|"),
      key.meaning or "", optional and key.default and (" (default: %s)"):format(key.default) or "")
  end
  put ""
end

-- The parameters as {name, type, optional}. Braces in a signature are one table of options.
local function parameters_of(entry, options_type)
  if entry.arguments:find "^{" then
    local optional = true
    for _, key in ipairs(manual.options(entry)) do
      optional = optional and key.default ~= "required"
    end
    return { { name = "options", type = options_type, optional = optional } }
  end
  local parameters, first_optional = {}, entry.arguments:find "%[" or math.huge
  for at, name in entry.arguments:gmatch "()([%a_.][%w_.]*)" do
    parameters[#parameters + 1] = { name = name, optional = at > first_optional,
      type = name == "options" and options_type or PARAMETERS[name] or TYPES[name] or "any" }
  end
  return parameters
end

local function put_function(entry)
  local class = "polywg." .. capitalized(entry.name)
  local options, fields = manual.options(entry), manual.keys(entry, "field")
  if options[1] then
    put_class(class .. "Options", options, true)
  end
  if fields[1] then
    put_class(class .. "Result", fields, false)
  end
  put_description(entry)
  local names = {}
  for i, parameter in ipairs(parameters_of(entry, options[1] and class .. "Options" or "table")) do
    put("---@param %s%s %s", parameter.name, parameter.optional and "?" or "", parameter.type)
    names[i] = parameter.name
  end
  for result in (entry.returns or ""):gmatch "[^, ][^,]*" do
    put("---@return %s", fields[1] and result == "table" and class .. "Result" or type_of(result))
  end
  put("function %s(%s) end\n", entry.name, table.concat(names, ", "))
end

put "---@class polywg\nwg = {}\n"
local declared = { wg = true }
for _, entry in ipairs(manual.entries) do
  local owner, mark = entry.name:match "^(.*)([.:])"
  if not declared[owner] and mark == "." then
    put("%s = {}\n", owner)
  elseif not declared[owner] then
    TYPES[owner] = owner == "sol" and TYPES.solution or "polywg." .. capitalized(owner)
    put("---@class %s", TYPES[owner])
    table.move(CLASS_EXTRAS[owner] or {}, 1, #(CLASS_EXTRAS[owner] or {}), #lines + 1, lines)
    put("local %s = {}\n", owner)
  end
  declared[owner] = true
end

for _, entry in ipairs(manual.entries) do
  if entry.arguments == "" then
    put_description(entry)
    put("---@type %s\n%s = nil\n", type_of(entry.returns or "any"), entry.name)
  else
    put_function(entry)
  end
end
put "help = wg.help\n\nreturn wg\n"

require("polywg.core").write_text(assert(..., "give the path to write"), table.concat(lines, "\n"))
