-- Carries data that are tied to the cells of a mesh over to its refinement.
local core = require "polywg.core"
local data = require "polywg.data"

---A function of exactly the coordinates, so that it is not taken for one of the time.
---@param solution polywg.Solution
---@return function
local function probe_of(solution)
  local value = solution.value
  if solution:info().dim == 2 then
    return function(x, y) return value(solution, x, y) end
  end
  return function(x, y, z) return value(solution, x, y, z) end
end

---@param given any a datum, or any table of them, such as the options of wg.solve
---@param parents integer[] the old cell that each new one lies in
---@return any
local function inherit(given, parents)
  if core.class_of(given) == "solution" then
    return probe_of(given)
  elseif type(given) ~= "table" then
    return given
  end
  local heir = {}
  if data.is_per_cell(given) then
    for cell, parent in ipairs(parents) do
      heir[cell] = given.values[parent]
    end
    return data.per_cell(heir)
  end
  for key, part in pairs(given) do
    heir[key] = inherit(part, parents)
  end
  return data.is_named(given) and not data.is_by_boundary(given) and data.by_region(heir) or heir
end

return inherit
