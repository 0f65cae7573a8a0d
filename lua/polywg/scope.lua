-- Keeps the top-level locals of one entry at the prompt for the next. They stay true locals: they
-- hide no global from other code, and a closure shares the very variable.
local _ENV = require "polywg.builtins"
local tokens = require "polywg.tokens"

---@class polywg.Scope
---@field variables table<string, {holder: function, index: integer}> each is an upvalue of a holder
local Scope = {}
Scope.__index = Scope

local OPENS = tokens.set "( [ { function do if repeat"
local CLOSES = tokens.set ") ] } end until"
local ENDS_VALUE = tokens.set "name number string ) ] } end ... true false nil"
local BEGINS_STATEMENT = tokens.set [[name ; :: break do for function goto if local repeat return
  while]]

---Puts a call of __keep after each top-level `local` statement, so that its names outlast an error
---further on. Attributes go: <close> would close at once, and a <const> may be no variable at all.
---@param code string valid Lua
---@return string code with its lines where they were
local function with_keeps(code)
  local parts, copied, depth = {}, 0, 0
  local names, naming, previous
  local function replace(from, to, text)
    parts[#parts + 1] = code:sub(copied + 1, from - 1) .. text
    copied = to
  end
  local function keep_before(position)
    local call = " __keep(function() return %s end); "
    replace(position, position - 1, call:format(table.concat(names, ", ")))
    names, naming = nil, false
  end
  local next_token = tokens.each(code)
  for token in next_token do
    local kind = token.kind
    if names and depth == 0 and ENDS_VALUE[previous] and BEGINS_STATEMENT[kind] then
      keep_before(token.from)
    end
    if kind == "local" and depth == 0 then
      names, naming = {}, true
    elseif naming and kind == "name" then
      names[#names + 1] = token.text
    elseif naming and kind == "<" then
      next_token()
      local bracket = next_token() -- or ">=", with the assignment's sign
      replace(token.from, bracket.from, " ")
      kind, naming = bracket.kind == ">" and "name" or "=", bracket.kind == ">"
    elseif kind ~= "," and kind ~= "function" then
      naming = false
    end
    depth, previous = depth + (OPENS[kind] and 1 or CLOSES[kind] and -1 or 0), kind
  end
  if names then
    keep_before(#code + 1)
  end
  return table.concat(parts) .. code:sub(copied + 1)
end

---@param f function
---@return fun(): integer?, string? the numbers and names of its upvalues
local function upvalues(f)
  local index = 0
  return function()
    index = index + 1
    local name = debug.getupvalue(f, index)
    return name and index, name
  end
end

---Makes the upvalues of the function variables of the scope.
---@param holder function
function Scope:keep(holder)
  for index, name in upvalues(holder) do
    self.variables[name] = { holder = holder, index = index }
  end
end

---Only those that the code mentions, as a function can have just 200 locals.
---@param code string
---@return string[]
function Scope:names_in(code)
  local names, seen = { "__keep" }, {}
  for name in (code .. " _ENV"):gmatch "[%a_][%w_]*" do
    names[#names + 1] = self.variables[name] and not seen[name] and name or nil
    seen[name] = true
  end
  return names
end

---@param code string valid Lua that ends with a newline
---@param chunk_name string
---@return function? chunk
---@return string? message
function Scope:load(code, chunk_name)
  local source = ("local %s = ... return function(...) "):format(
    table.concat(self:names_in(code), ", ")) .. with_keeps(code) .. " end"
  local outer, message = load(source, chunk_name, "t")
  if not outer then
    return nil, message
  end
  local chunk = outer(function(holder) self:keep(holder) end)
  for index, name in upvalues(chunk) do
    local variable = self.variables[name]
    if variable then
      debug.upvaluejoin(chunk, index, variable.holder, variable.index)
    end
  end
  return chunk
end

---The locals and globals by name. No code of the user's runs.
---@return table<string, any>
function Scope:values()
  local values = {}
  for name, value in next, _G do
    values[name] = value
  end
  for name, variable in pairs(self.variables) do
    values[name] = select(2, debug.getupvalue(variable.holder, variable.index))
  end
  return values
end

---@return polywg.Scope
return function()
  return setmetatable({ variables = {} }, Scope)
end
