-- rows:plot. It is loaded on first use.
local core = require "polywg.core"
local options = require "polywg.options"

local BOOLEAN, TEXT = options.of_type "boolean", options.of_type "string"

---@class polywg.ChartOptions
---@field x? string
---@field y? string|string[]
---@field log? boolean|"x"|"y"
---@field x_label? string
---@field y_label? string
---@field title? string
---@field width? integer

local CHART = {
  x = TEXT,
  y = options.either(TEXT, options.list("a list of strings", TEXT)),
  log = options.either(BOOLEAN, options.choice("x", "y")),
  x_label = TEXT,
  y_label = TEXT,
  title = TEXT,
  width = options.integer(200, 5000),
}

local ERRORS = { estimate = true, error = true, projected_l2 = true, energy = true, gradient = true,
  l2 = true }

---@param rows polywg.Report
---@return table<string, true> the keys that have a number in some row
local function numeric_keys(rows)
  local keys = {}
  for _, row in ipairs(rows) do
    for key, value in pairs(row) do
      keys[key] = keys[key] or type(key) == "string" and type(value) == "number" or nil
    end
  end
  return keys
end

---Errors against unknowns where the rows have those, or else all columns against the first.
---@param columns polywg.Column[]
---@param numeric table<string, true>
---@param x? string the user's choice
---@return polywg.ChartOptions
local function guess_chart(columns, numeric, x)
  local errors, others = {}, {}
  for _, column in ipairs(columns) do
    local key = numeric[column.key] and column.key
    x = x or key
    errors[#errors + 1] = ERRORS[key] and key
    others[#others + 1] = key ~= x and key or nil
  end
  local is_history = numeric.unknowns and #errors > 0
  return is_history and { x = "unknowns", y = errors, log = true } or { x = x, y = others }
end

---@param rows polywg.Report
---@param key string
---@param numeric table<string, true>
---@return table<integer, any>
local function column_values(rows, key, numeric)
  if not numeric[key] then
    options.fail("rows:plot: no row has a number for '%s' (did you mean '%s'?)", key,
      options.nearest(key, options.sorted_keys(numeric)))
  end
  local values = {}
  for r, row in ipairs(rows) do
    values[r] = row[key]
  end
  return values
end

---@param rows polywg.Report
---@param path string
---@param given? polywg.ChartOptions
return function(rows, path, given)
  options.check_value("rows:plot", "the path", path, TEXT)
  given = options.check("rows:plot", given, CHART)
  local class, numeric = getmetatable(rows), numeric_keys(rows)
  if not next(numeric) then
    options.fail "rows:plot: the rows hold no number"
  end
  local chart = options.merged(class.chart or guess_chart(class.columns, numeric, given.x), given)
  local keys, curves = type(chart.y) == "string" and { chart.y } or chart.y, {}
  local has_legend = #keys > 1 or chart.log == true
  for i, key in ipairs(keys) do
    curves[i] = { name = has_legend and key or nil, y = column_values(rows, key, numeric) }
  end
  core.plot_chart(path, {
    title = chart.title,
    width = chart.width,
    x_label = chart.x_label or chart.x == "mean_h" and "mean cell size" or chart.x,
    y_label = chart.y_label or not has_legend and keys[1] or nil,
    log_x = chart.log == true or chart.log == "x",
    log_y = chart.log == true or chart.log == "y",
    count = #rows,
    x = column_values(rows, chart.x, numeric),
    curves = curves,
  })
end
