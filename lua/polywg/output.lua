-- The options of sol:write. It is loaded on first use.
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"

local output = {}

---@alias polywg.Field polywg.Datum|polywg.Datum[]|number[][]

---@class polywg.WriteOptions
---@field cells? "subdivided"|"lagrange"|"polytope"
---@field subdivide? integer
---@field ascii? boolean
---@field compress? boolean
---@field exact? polywg.Datum
---@field fields? table<string, polywg.Field>
---@field outlines? boolean|string

local STYLES = { subdivided = 0, lagrange = 1, polytope = 2 }
local MOST_COMPONENTS = 9 -- of a list of data; a longer list is one of values for the cells

local BOOLEAN, TEXT = options.of_type "boolean", options.of_type "string"
local KNOWN = {
  cells = options.choice("subdivided", "lagrange", "polytope"),
  subdivide = options.integer(1, 64),
  ascii = BOOLEAN,
  compress = BOOLEAN,
  exact = data.kind,
  fields = options.kind("a table of data keyed by name", data.is_named),
  outlines = options.either(BOOLEAN, options.kind("a path", TEXT.accepts)),
}

local NUMBERS = options.list("a list of numbers", options.number)

---A datum for the bindings. Its t is the time of an evolved solution.
---@param label string for messages
---@param datum polywg.Datum
---@param info {dim: integer, time?: number}
---@return any
function output.prepare(label, datum, info)
  return data.at_time(data.prepare(label, datum, info.dim), info.dim, info.time)
end

---@param label string
---@param rows number[][] the components for each cell
---@return table[] a per-cell datum for each component
local function split_components(label, rows)
  local width, components = #rows[1], {}
  local tuple = options.list(("a list of %d numbers"):format(width), options.number, width)
  for c = 1, width do
    components[c] = { cells = {} }
  end
  for cell, row in ipairs(rows) do
    if not tuple.accepts(row) then
      options.check_value(label, "the value for cell " .. cell, row, tuple)
    end
    for c = 1, width do
      components[c].cells[cell] = row[c]
    end
  end
  return components
end

---A field as the list of its components, each in the form that the bindings take.
---@param label string for messages
---@param field polywg.Field
---@param info {dim: integer, cells: integer}
---@return any[]
function output.components(label, field, info)
  if not data.is_list(field) then
    return { output.prepare(label, field, info) }
  elseif data.is_list(field[1]) then
    return split_components(label, field)
  elseif #field > MOST_COMPONENTS or #field == info.cells and NUMBERS.accepts(field) then
    return { output.prepare(label, data.per_cell(field), info) }
  end
  local components = {}
  for c = 1, #field do
    components[c] = output.prepare(("%s, component %d"):format(label, c), field[c], info)
  end
  return components
end

---@param solution polywg.Solution
---@param path string
---@param given? polywg.WriteOptions
function output.write(solution, path, given)
  options.check_value("sol:write", "the path", path, TEXT)
  given = options.check("sol:write", given, KNOWN)
  local info, fields = solution:info(), {}
  for i, name in ipairs(options.sorted_keys(given.fields or {})) do
    local label = ("sol:write: field '%s'"):format(name)
    fields[i] = { name = name, data = output.components(label, given.fields[name], info) }
  end
  local beside = given.outlines == true and path:gsub("%.%a+$", "_outlines%0")
  core.write_solution(solution, path, {
    cells = STYLES[given.cells],
    subdivide = given.subdivide,
    ascii = given.ascii,
    uncompressed = given.compress == false,
    exact = given.exact and output.prepare("sol:write: exact", given.exact, info),
    fields = fields,
    outlines = beside or given.outlines or nil,
  })
end

return output
