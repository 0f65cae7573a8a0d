-- The methods of a solution that take options.
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"
local report = require "polywg.report"

local Solution = core.Solution.__index

local NORMS = { "projected_l2", "energy", "gradient", "l2" }

local Errors = {}

---@param self table<string, number>
---@return string
function Errors.__tostring(self)
  local parts = {}
  for i, norm in ipairs(NORMS) do
    parts[i] = ("%s = %.3e"):format(norm, self[norm])
  end
  return table.concat(parts, ", ")
end

---@param gradient polywg.Datum[]|function
---@param dim integer
---@param time? number
---@return any[]
local function prepare_gradient(gradient, dim, time)
  local list = options.list(("a list of %d data"):format(dim), data.kind, dim)
  options.check_value("sol:errors", "option 'gradient'", gradient,
    options.either(list, options.of_type "function"))
  local components = {}
  for axis = 1, dim do
    components[axis] = type(gradient) == "table" and data.prepare("gradient", gradient[axis], dim)
      or function(...)
        local x, y, z = gradient(...)
        return (select(axis, x, y, z))
      end
    components[axis] = data.at_time(components[axis], dim, time)
  end
  return components
end

---`time` is the value of t in the data; an evolved solution's own by default.
---@param given {exact: polywg.Datum, gradient?: any, quadrature?: integer, time?: number}
---@return {projected_l2: number, energy: number, gradient: number, l2: number}
function Solution:errors(given)
  local info = Solution.info(self)
  given = options.check("sol:errors", given, { exact = options.required(data.kind),
    gradient = data.kind, quadrature = data.quadrature, time = options.number })
  local dim, time = info.dim, given.time or info.time
  local exact = data.at_time(data.prepare("exact", given.exact, dim), dim, time)
  return setmetatable(core.errors(self, exact,
    given.gradient and prepare_gradient(given.gradient, dim, time), given.quadrature), Errors)
end

---@return number estimate of the `gradient` error
---@return number[] shares of the cells, whose squares sum to that of the estimate
function Solution:estimate()
  local estimate, shares = core.estimate(self)
  return estimate, shares
end

---@return polywg.Mesh
function Solution:mesh()
  return core.mesh_of(self)
end

---@param path string ends in .vtk or .vtu
---@param given? polywg.WriteOptions
function Solution:write(path, given)
  Solution.info(self)
  require("polywg.output").write(self, path, given)
end

---@param path string ends in .svg
---@param given? polywg.PlotOptions
function Solution:plot(path, given)
  Solution.info(self)
  require("polywg.plot").solution(self, path, given)
end

local AXES = { "x", "y", "z" }

---@param dim integer
---@return polywg.Column[]
local function sample_columns(dim)
  local columns = { { key = "distance", format = "%.6g" } }
  for _, prefix in ipairs { "", "gradient_", "flux_" } do
    for axis = 1, dim do
      columns[#columns + 1] = { key = prefix .. AXES[axis], format = "%.6g" }
    end
  end
  table.insert(columns, dim + 2, { key = "u", format = "%.8g" })
  return columns
end

---@param solution polywg.Solution
---@param point number[]
---@return table<string, number>
local function sample_at(solution, point)
  local row = { u = solution:value(table.unpack(point)) }
  local gradient = { solution:gradient(table.unpack(point)) }
  local flux = { solution:flux_density(table.unpack(point)) }
  for axis, coordinate in ipairs(point) do
    row[AXES[axis]] = coordinate
    row["gradient_" .. AXES[axis]], row["flux_" .. AXES[axis]] = gradient[axis], flux[axis]
  end
  return row
end

---Evenly spaced samples along a line, both ends included.
---@param given {from: number[], to: number[], points?: integer}
---@return polywg.Report
function Solution:sample(given)
  local dim = Solution.info(self).dim
  local ends = options.required(options.point(dim))
  given = options.check("sol:sample", given,
    { from = ends, to = ends, points = options.integer(2, 10000000) })
  local count, rows = given.points or 101, {}
  for i = 1, count do
    local share, point, square = (i - 1) / (count - 1), {}, 0
    for axis = 1, dim do
      local step = share * (given.to[axis] - given.from[axis])
      point[axis] = i < count and given.from[axis] + step or given.to[axis]
      square = square + step ^ 2
    end
    rows[i] = sample_at(self, point)
    rows[i].distance = math.sqrt(square)
  end
  return report.new(sample_columns(dim), rows, { x = "distance", y = "u" })
end

---@param self polywg.Solution
---@return string
function core.Solution.__tostring(self)
  local info = self:info()
  local space = ("of degree %d on %d cells"):format(info.degree, info.cells)
  if not info.solver then
    return ("%dD projection %s"):format(info.dim, space)
  end
  space = info.time and ("%s at t = %g"):format(space, info.time) or space
  return ("%dD solution %s: %d unknowns, %s solver, residual %.0e, %.2g s"):format(info.dim, space,
    info.unknowns, info.solver, info.residual, info.seconds.total)
end

return { NORMS = NORMS }
