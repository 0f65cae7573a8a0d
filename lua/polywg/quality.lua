-- mesh:quality(): the sizes and shapes of the cells, as a table that prints as a report.
local core = require "polywg.core"

local MEASURES = { "diameter", "measure", "aspect_ratio", "edge_ratio", "faces", "simplices" }
local WORST_COUNT = 5

---@class polywg.Range
---@field min number
---@field mean number
---@field max number

---@class polywg.Quality
---@field cells integer
---@field nonconvex integer
---@field diameter polywg.Range
---@field measure polywg.Range
---@field aspect_ratio polywg.Range
---@field edge_ratio polywg.Range
---@field faces polywg.Range
---@field simplices polywg.Range
---@field worst {cell: integer, aspect_ratio: number, edge_ratio: number, centroid: number[]}[]
local Quality = {}

---@param self polywg.Quality
---@return string
function Quality.__tostring(self)
  local lines = {
    ("cells: %d, of which %d not convex"):format(self.cells, self.nonconvex),
    ("%-12s %10s %10s %10s"):format("", "min", "mean", "max"),
  }
  for _, name in ipairs(MEASURES) do
    local range = self[name]
    lines[#lines + 1] = ("%-12s %10.4g %10.4g %10.4g"):format(name, range.min, range.mean,
      range.max)
  end
  lines[#lines + 1] = ("%-12s %12s %10s  %s"):format("worst cells", "aspect_ratio", "edge_ratio",
    "centroid")
  for _, worst in ipairs(self.worst) do
    local place = ("%.4g"):rep(#worst.centroid, ", "):format(table.unpack(worst.centroid))
    lines[#lines + 1] = ("%-12d %12.4g %10.4g  (%s)"):format(worst.cell, worst.aspect_ratio,
      worst.edge_ratio, place)
  end
  return table.concat(lines, "\n")
end

---@param values number[]
---@return polywg.Range
local function range_of(values)
  local least, sum, most = values[1], 0, values[1]
  for _, value in ipairs(values) do
    least, sum, most = math.min(least, value), sum + value, math.max(most, value)
  end
  return { min = least, mean = sum / #values, max = most }
end

---@param values number[]
---@return integer[] positions of the largest few, from the largest down
local function largest(values)
  local found = {}
  for i, value in ipairs(values) do
    local rank = #found + 1
    while rank > 1 and value > values[found[rank - 1]] do
      rank = rank - 1
    end
    table.insert(found, rank, i)
    found[WORST_COUNT + 1] = nil
  end
  return found
end

---@param mesh polywg.Mesh
---@return polywg.Quality
return function(mesh)
  local columns = core.cell_qualities(mesh)
  local report = { cells = #columns.measure, nonconvex = 0, worst = {} }
  for _, name in ipairs(MEASURES) do
    report[name] = range_of(columns[name])
  end
  for _, convex in ipairs(columns.convex) do
    report.nonconvex = report.nonconvex + 1 - convex
  end
  for rank, cell in ipairs(largest(columns.aspect_ratio)) do
    report.worst[rank] = { cell = cell, aspect_ratio = columns.aspect_ratio[cell],
      edge_ratio = columns.edge_ratio[cell], centroid = mesh:cell(cell).centroid }
  end
  return setmetatable(report, Quality)
end
