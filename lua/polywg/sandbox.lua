-- Compiles the expressions that the engine cannot evaluate itself. They may come from anywhere, so
-- they reach nothing but their variables and `math`, and they end.
local core = require "polywg.core"

local sandbox = {}

---What an expression sees: copies of the names in `math`, and no other.
---@return table
local function new_scope()
  local scope = { sinh = core.sinh, cosh = core.cosh, tanh = core.tanh }
  for name, value in pairs(math) do
    scope[name] = value
  end
  scope.math = scope
  scope.type = nil -- it returns a string
  scope.randomseed = nil -- it would change the host's sequence
  return setmetatable(scope, {
    __index = function(_, name)
      error(name == "t" and "it depends on t, but there is no time here; t is for wg.evolve"
        or ("unknown name '%s': an expression sees only the coordinates and the names in math")
          :format(name), 0)
    end,
  })
end

---@param text string
---@return string
local function without_comments(text)
  local parts, at = {}, 1
  while true do
    local first = text:find("--", at, true)
    parts[#parts + 1] = text:sub(at, (first or 0) - 1)
    if not first then
      return table.concat(parts, " ")
    end
    local level = text:match("^%[(=*)%[", first + 2)
    local _, last = text:find(level and "]" .. level .. "]" or "[\r\n]", first, level ~= nil)
    at = (last or #text) + 1
  end
end

---Every string leads to the string library through its methods, so an expression may make none.
---@param code string without comments
---@return boolean
local function makes_string(code)
  return (code:find "[\"']" or code:find "%[=*%[" or code:find("..", 1, true)) ~= nil
end

---@param text string
---@param variables string such as "x, y"
---@return function? compiled takes the variables
---@return string? problem
function sandbox.load(text, variables)
  local head = "local " .. variables .. " = ...; return "
  local compiled, problem = load(head .. text, "=expression", "t", new_scope())
  if not compiled then
    return nil, problem:find "C stack overflow" and "nesting beyond the limit of 200 levels"
      or problem:gsub("^expression:%d+: ", "")
  end
  local is_single, reason = load(head .. "(" .. text .. "\n)", "=expression", "t")
  if not is_single then
    return nil, reason:find "^expression:"
      and "it must be one value; is a comma in place of a decimal point?" or reason
  end
  local code = without_comments(text)
  if makes_string(code) then
    return nil, "it may not hold a string, as it sees only the coordinates and the names in math"
  end
  -- Only a function can hold a loop.
  return code:find("function", 1, true) and core.bounded(compiled) or compiled
end

return sandbox
