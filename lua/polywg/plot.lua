-- The options of mesh:plot and sol:plot. It is loaded on first use.
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"
local output = require "polywg.output"

local plot = {}

---@class polywg.PlotOptions
---@field field? polywg.Datum|number[]
---@field exact? polywg.Datum for a solution
---@field names? boolean for a mesh
---@field slice? {x?: number, y?: number, z?: number, point?: number[], normal?: number[]}
---@field range? number[]
---@field log? boolean
---@field outlines? boolean
---@field numbers? boolean
---@field label? string
---@field title? string
---@field width? integer

local BOOLEAN, TEXT = options.of_type "boolean", options.of_type "string"
local COMMON = {
  field = data.kind,
  slice = options.kind("a plane such as { z = 0.5 }", data.is_named),
  range = options.list("a list {low, high}", options.number, 2),
  log = BOOLEAN,
  outlines = BOOLEAN,
  numbers = BOOLEAN,
  label = TEXT,
  title = TEXT,
  width = options.integer(200, 5000),
}
local SLICE = { x = options.number, y = options.number, z = options.number,
  point = options.point(3), normal = options.point(3) }
local NORMALS = { x = { 1, 0, 0 }, y = { 0, 1, 0 }, z = { 0, 0, 1 } }

-- The values of pwg_plot_quantity.
local QUANTITIES, ERROR, DATUM = { u = 0, gradient = 1, flux = 2 }, 3, 4

---@param what string
---@param slice table
---@return number[]? point
---@return number[]? normal
local function plane_of(what, slice)
  local keys = options.sorted_keys(options.check(what .. ": slice", slice, SLICE))
  if #keys == 1 and NORMALS[keys[1]] then
    local at = slice[keys[1]]
    return { at, at, at }, NORMALS[keys[1]]
  elseif #keys == 0 or NORMALS[keys[#keys]] then
    options.fail("%s: a slice takes one of x, y and z, or else a normal and a point", what)
  end
  return slice.point, slice.normal
end

---@param what string
---@param path string
---@param given? polywg.PlotOptions
---@param more table<string, polywg.Kind>
---@return table a copy of the options, with the slice as the bindings take it
local function check(what, path, given, more)
  options.check_value(what, "the path", path, TEXT)
  local checked = options.merged(options.check(what, given, options.merged(COMMON, more)))
  if checked.slice then
    checked.point, checked.normal = plane_of(what, checked.slice)
  end
  return checked
end

---@param what string
---@param checked table gets the datum, and its text as the default label
---@param info table
local function take_field(what, checked, info)
  local field = data.is_list(checked.field) and data.per_cell(checked.field) or checked.field
  checked.datum = output.prepare(what .. ": field", field, info)
  checked.label = checked.label or type(field) == "string" and field or nil
end

---@param mesh polywg.Mesh
---@param path string
---@param given? polywg.PlotOptions
function plot.mesh(mesh, path, given)
  local checked = check("mesh:plot", path, given, { names = BOOLEAN })
  if checked.field then
    take_field("mesh:plot", checked, mesh:info())
  end
  core.plot_mesh(mesh, path, checked)
end

---@param solution polywg.Solution
---@param path string
---@param given? polywg.PlotOptions
function plot.solution(solution, path, given)
  local checked = check("sol:plot", path, given, { exact = data.kind })
  checked.quantity = QUANTITIES[checked.field or "u"] or DATUM
  if checked.exact and checked.field then
    options.fail "sol:plot: 'exact' draws the error, so it cannot go with 'field'"
  elseif checked.field == "error" then
    options.fail "sol:plot: to draw the error, give 'exact' in place of 'field'"
  elseif checked.exact then
    checked.quantity = ERROR
    checked.datum = output.prepare("sol:plot: exact", checked.exact, solution:info())
  elseif checked.quantity == DATUM then
    take_field("sol:plot", checked, solution:info())
  end
  core.plot_solution(solution, path, checked)
end

return plot
