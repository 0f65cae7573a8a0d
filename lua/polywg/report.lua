-- Lists of rows that print as a table, write as CSV or LaTeX, and plot.
local core = require "polywg.core"
local options = require "polywg.options"

local report = {}

---@class polywg.Column
---@field key string
---@field format? string of its numbers
---@field title? string for people; the key by default

---@class polywg.Report: table<integer, table<string, number>>
local Report = {}

---@param what string the method's name
---@param rows any
local function check_rows(what, rows)
  if type(getmetatable(rows)) ~= "table" or getmetatable(rows).__index ~= Report then
    options.fail("%s: expected rows, got %s (call a method with ':', not '.')", what,
      options.describe(rows))
  end
end

---Files get a decimal point whatever the locale.
---@param format string
---@param number number
---@return string
local function plain(format, number)
  return number ~= number and "nan" or (format:format(number):gsub("[^%w+-]+", "."))
end

---@param number number
---@return string the shortest text that reads back as this number
local function exactly(number)
  if math.type(number) == "integer" then
    return tostring(number)
  end
  for digits = 15, 17 do
    local text = plain("%." .. digits .. "g", number)
    if digits == 17 or tonumber(text) == number then
      return text
    end
  end
end

---@param number number
---@param column polywg.Column
---@return string
local function rounded(number, column)
  return plain(column.format or math.type(number) == "integer" and "%d" or "%.6g", number)
end

---@param rows polywg.Report
---@param form "terminal"|"csv"|"latex"
---@param print_number fun(number: number, column: polywg.Column): string
---@return string[][] lines the headings, then the rows; a missing value is ""
local function to_text(rows, form, print_number)
  local escape, columns = require("polywg.escape")[form], getmetatable(rows).columns
  local lines = { {} }
  for c, column in ipairs(columns) do
    lines[1][c] = escape(form ~= "csv" and column.title or column.key)
  end
  for r, row in ipairs(rows) do
    lines[r + 1] = {}
    for c, column in ipairs(columns) do
      local value = row[column.key]
      lines[r + 1][c] = type(value) == "number" and print_number(value, column)
        or value ~= nil and escape(tostring(value)) or ""
    end
  end
  return lines
end

---@param text string
---@return integer
local function width_of(text)
  return #text:gsub("[\128-\191]", "")
end

---@param rows polywg.Report
---@return string
local function aligned(rows)
  local lines, widths = to_text(rows, "terminal", rounded), {}
  for _, line in ipairs(lines) do
    for c, text in ipairs(line) do
      widths[c] = math.max(widths[c] or 0, width_of(text))
    end
  end
  for r, line in ipairs(lines) do
    for c, text in ipairs(line) do
      line[c] = (" "):rep(widths[c] - width_of(text)) .. text
    end
    lines[r] = table.concat(line, "  "):gsub(" +$", "")
  end
  return table.concat(lines, "\n")
end

---@return string
function Report:csv()
  check_rows("rows:csv", self)
  local lines = to_text(self, "csv", exactly)
  for r, line in ipairs(lines) do
    lines[r] = table.concat(line, ",") .. "\n"
  end
  return table.concat(lines)
end

---@return string
function Report:latex()
  check_rows("rows:latex", self)
  local lines = to_text(self, "latex", function(number, column)
    local text = rounded(number, column):gsub("e%+?(%-?)0*(%d+)$", " \\times 10^{%1%2}")
    return number ~= number and "NaN" or "$" .. text:gsub("inf", "\\infty") .. "$"
  end)
  local head = ("\\begin{tabular}{%s}\n\\hline\n"):format(("r"):rep(#lines[1]))
  for r, line in ipairs(lines) do
    lines[r] = table.concat(line, " & ") .. (r == 1 and " \\\\\n\\hline\n" or " \\\\\n")
  end
  return head .. table.concat(lines) .. "\\hline\n\\end{tabular}\n"
end

---@param path string ends in .csv or .tex
function Report:write(path)
  check_rows("rows:write", self)
  local extension = type(path) == "string" and path:lower():match "%.(%a+)$"
  if extension ~= "csv" and extension ~= "tex" then
    options.fail("write: the path must end in .csv or .tex, not %s", options.describe(path))
  end
  core.write_text(path, extension == "csv" and self:csv() or self:latex())
end

---@param path string ends in .svg
---@param given? polywg.ChartOptions
function Report:plot(path, given)
  check_rows("rows:plot", self)
  require("polywg.chart")(self, path, given)
end

---@param columns polywg.Column[]
---@param rows table<string, number>[]
---@param chart? polywg.ChartOptions the defaults of :plot, which guesses them otherwise
---@return polywg.Report
function report.new(columns, rows, chart)
  return setmetatable(rows,
    { __index = Report, __tostring = aligned, columns = columns, chart = chart })
end

local NAMES = options.list("a list of column names", options.of_type "string")
local ROWS = options.list("a list of tables", options.of_type "table")

---A table of the user's own.
---@param names string[]
---@param rows? table<string, number|string>[] each keyed by the names
---@return polywg.Report
function report.rows(names, rows)
  options.check_value("wg.rows", "the first argument", names, NAMES)
  options.check_value("wg.rows", "the second argument", rows == nil and {} or rows, ROWS)
  if #names == 0 then
    options.fail "wg.rows: there must be at least one column"
  end
  local columns, copies = {}, {}
  for c, name in ipairs(names) do
    columns[c] = { key = name }
  end
  for r, row in ipairs(rows or {}) do
    if row[1] ~= nil then
      options.fail("wg.rows: row %d is a list; key its values by column, as in { %s = ... }", r,
        names[1])
    end
    copies[r] = options.merged(row)
  end
  return report.new(columns, copies)
end

return report
