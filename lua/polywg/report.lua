-- Lists of rows of numbers that print as a table, and write as CSV or LaTeX.
local core = require "polywg.core"
local options = require "polywg.options"

local report = {}

---@class polywg.Column
---@field key string
---@field format string
---@field title? string for people; the key by default

---@class polywg.Report: table<integer, table<string, number>>
local Report = {}

---Files get a decimal point whatever the locale.
---@param format string
---@param number number
---@return string
local function plain(format, number)
  return (format:format(number):gsub("[^%w+-]+", "."))
end

---@param number number
---@return string the shortest text that reads back as this number
local function exactly(number)
  for digits = 15, 17 do
    local text = plain("%." .. digits .. "g", number)
    if digits == 17 or tonumber(text) == number then
      return text
    end
  end
end

---@param rows polywg.Report
---@param heading fun(column: polywg.Column): string
---@param entry fun(number: number, column: polywg.Column): string
---@return string[][] lines the headings, then the rows; a missing number is ""
local function to_text(rows, heading, entry)
  local lines = {}
  for r = 0, #rows do
    lines[r + 1] = {}
    for c, column in ipairs(getmetatable(rows).columns) do
      local number = r > 0 and rows[r][column.key]
      lines[r + 1][c] = r == 0 and heading(column) or number and entry(number, column) or ""
    end
  end
  return lines
end

---@param column polywg.Column
---@return string
local function title_of(column)
  return column.title or column.key
end

---@param number number
---@param column polywg.Column
---@return string
local function rounded(number, column)
  return plain(column.format, number)
end

---@param rows polywg.Report
---@return string
local function aligned(rows)
  local lines, widths = to_text(rows, title_of, rounded), {}
  for _, line in ipairs(lines) do
    for c, text in ipairs(line) do
      widths[c] = math.max(widths[c] or 0, #text)
    end
  end
  for r, line in ipairs(lines) do
    for c, text in ipairs(line) do
      line[c] = (" "):rep(widths[c] - #text) .. text
    end
    lines[r] = table.concat(line, "  "):gsub(" +$", "")
  end
  return table.concat(lines, "\n")
end

---@return string
function Report:csv()
  local lines = to_text(self, function(column) return column.key end, exactly)
  for r, line in ipairs(lines) do
    lines[r] = table.concat(line, ",") .. "\n"
  end
  return table.concat(lines)
end

---@return string
function Report:latex()
  local lines = to_text(self, function(column) return (title_of(column):gsub("_", "\\_")) end,
    function(number, column)
      local text = rounded(number, column):gsub("e%+?(%-?)0*(%d+)$", " \\times 10^{%1%2}")
      return "$" .. text .. "$"
    end)
  local head = ("\\begin{tabular}{%s}\n\\hline\n"):format(("r"):rep(#lines[1]))
  for r, line in ipairs(lines) do
    lines[r] = table.concat(line, " & ") .. (r == 1 and " \\\\\n\\hline\n" or " \\\\\n")
  end
  return head .. table.concat(lines) .. "\\hline\n\\end{tabular}\n"
end

---@param path string ends in .csv or .tex
function Report:write(path)
  local extension = type(path) == "string" and path:lower():match "%.(%a+)$"
  if extension ~= "csv" and extension ~= "tex" then
    options.fail("write: the path must end in .csv or .tex, not %s", options.describe(path))
  end
  core.write_text(path, extension == "csv" and self:csv() or self:latex())
end

---@param path string ends in .svg
---@param given? polywg.ChartOptions
function Report:plot(path, given)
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

return report
