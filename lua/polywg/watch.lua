-- Tells the program when a call into the module begins and ends, for its display of progress.
local core = require "polywg.core"

---@alias polywg.Begin fun(name: string): table to be closed at the end of the call

---@param owner table
---@param prefix string of the names of its functions
---@param begin polywg.Begin
local function watch_functions(owner, prefix, begin)
  for key, value in pairs(owner) do
    local name = prefix .. key
    if type(value) == "table" then
      watch_functions(value, name .. ".", begin)
    elseif type(value) == "function" then
      owner[key] = function(...)
        local _ <close> = begin(name)
        return value(...)
      end
    end
  end
end

---@param begin polywg.Begin
---@param hiding fun(write: function, ends_line: boolean): function makes it clear the display first
---@param note_round function
return function(begin, hiding, note_round)
  core.note_round = note_round
  watch_functions(core.public, "wg.", begin)
  for class, metatable in pairs(core) do
    if type(metatable) == "table" and type(metatable.__index) == "table" then
      local receiver = class == "Solution" and "sol" or class:lower()
      watch_functions(metatable.__index, receiver .. ":", begin)
    end
  end
  for owner, key in pairs { [_G] = "print", [io] = "write",
    [getmetatable(io.stdout).__index] = "write" } do
    owner[key] = hiding(owner[key], key == "print")
  end
end
