-- Finds the public functions by walking the module, and learns how each is called by watching the
-- examples of the manual. So a new function needs no line in the tests that use this.
local check = require "check"
local core = require "polywg.core"
local manual = require "polywg.manual"
local options = require "polywg.options"
local wg = require "polywg"

---@class Public
---@field name string "wg.solve", "sol:flux"
---@field value any
---@field arguments? table a call that works, packed
---@field options table<string, polywg.Kind>
---@field fields table<string, true> of the tables that it returned

local public = {}

local function add_names(found, prefix, owner)
  for key, value in pairs(owner) do
    if type(value) == "table" then
      add_names(found, prefix .. key .. ".", value)
    else
      found[prefix .. key] =
        { name = prefix .. key, value = value, owner = owner, key = key, options = {}, fields = {} }
    end
  end
end

---What is public, by name.
---@return table<string, Public>
function public.walk()
  local found = {}
  add_names(found, "wg.", wg)
  for class, metatable in pairs(core) do
    if type(metatable) == "table" and type(metatable.__index) == "table" then
      add_names(found, class == "Solution" and "sol:" or class:lower() .. ":", metatable.__index)
    end
  end
  local study = wg.convergence { meshes = { wg.mesh.rectangle {} }, exact = "x" }
  add_names(found, "rows:", debug.getmetatable(study).__index)
  return found
end

---The Lua code in a page or a section of the manual.
---@return string[]
function public.examples(part)
  local examples = {}
  for _, block in ipairs(part.blocks) do
    examples[#examples + 1] = block.language == "lua" and block.text or nil
  end
  return examples
end

---pcall, with `print` silenced.
function public.quietly(f, ...)
  local loud = print
  rawset(_G, "print", function() end)
  local ok, result = pcall(f, ...)
  rawset(_G, "print", loud)
  return ok, result
end

function public.run_example(code, title)
  local scope = setmetatable({ wg = wg, print = function(...) return tostring((...)) end },
    { __index = _G })
  assert(load(code, "=" .. title, "t", scope))()
end

local function note_fields(entry, result)
  local record = type(result) == "table" and (type(result[1]) == "table" and result[1] or result)
  for key in pairs(entry.name ~= "wg.by_region" and entry.name ~= "wg.per_cell" and record or {}) do
    entry.fields[key] = type(key) == "string" or nil
  end
end

-- Runs the entry's examples with a spy in the place of its function. Its options are those of the
-- first check that it makes.
local function watch(entry)
  local check_options, awaits_options = options.check, false
  function options.check(what, given, known)
    entry.options = awaits_options and options.merged(entry.options, known) or entry.options
    awaits_options = false
    return check_options(what, given, known)
  end
  entry.owner[entry.key] = function(...)
    awaits_options = true
    local results = table.pack(entry.value(...))
    awaits_options = false
    if debug.getinfo(2, "S").source:find "^=%[polywg" == nil then
      entry.arguments = entry.arguments or table.pack(...)
    end
    for i = 1, results.n do
      note_fields(entry, results[i])
    end
    return table.unpack(results, 1, results.n)
  end
  local section = assert(manual.entries[entry.name], entry.name .. " is not in the manual")
  for _, code in ipairs(public.examples(section)) do
    local ok, message = public.quietly(public.run_example, code, entry.name)
    assert(ok or check.is_unsupported(message), message)
    entry.unsupported = entry.unsupported or not ok
  end
  entry.owner[entry.key], options.check = entry.value, check_options
end

---The same as a sorted list, with what the examples show.
---@return Public[]
function public.study()
  local found, list = public.walk(), {}
  for i, name in ipairs(options.sorted_keys(found)) do
    list[i] = found[name]
    if type(list[i].value) == "function" then
      watch(list[i])
    end
  end
  return list
end

return public
