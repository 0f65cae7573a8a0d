-- The pages of docs/reference as data, for help, completion and the editor's annotations.
local _ENV = require "polywg.builtins"
local core = require "polywg.core"

local manual = {}

---@class polywg.Block
---@field kind "text"|"item"|"heading"|"code"|"table"
---@field text? string
---@field language? string of code
---@field rows? string[][] of a table, the heading first

---@class polywg.Section what follows a `##` heading; an entry if the heading is a signature
---@field title string without backticks
---@field blocks polywg.Block[]
---@field page polywg.Page
---@field name? string of an entry: "wg.solve", "sol:flux"
---@field arguments? string of an entry, with their brackets
---@field returns? string of an entry

---@class polywg.Page
---@field name string the file's
---@field title string
---@field blocks polywg.Block[] the introduction
---@field sections polywg.Section[]

---@class polywg.Key an option, or a field of a result
---@field name string
---@field type? string
---@field meaning string
---@field default? string

---@param line string
---@return string[]
local function cells_of(line)
  local cells = {}
  for cell in line:gsub("\\|", "\0"):gmatch "|([^|]+)" do
    cells[#cells + 1] = cell:gsub("\0", "|"):match "^%s*(.-)%s*$"
  end
  return cells
end

---Adds a line of Markdown to the open block, or to a new one.
---@param blocks polywg.Block[]
---@param open polywg.Block?
---@param line string
---@return polywg.Block? open
local function add_line(blocks, open, line)
  local kind = open and open.kind
  if kind == "code" then
    if line:find "^```" then
      return nil
    end
    open.text = open.text .. line .. "\n"
  elseif not line:find "%S" then
    return nil
  elseif kind == "table" then
    open.rows[#open.rows + 1] = not line:find "^[|: -]+$" and cells_of(line) or nil
  elseif kind and kind ~= "heading" and not line:find "^%- " and not line:find "^```" then
    open.text = open.text .. " " .. line:match "%S.*"
  else
    open = line:find "^```" and { kind = "code", text = "", language = line:sub(4) }
      or line:find "^|" and { kind = "table", rows = { cells_of(line) } }
      or line:find "^#+ " and { kind = "heading", text = line:match " (.*)" }
      or line:find "^%- " and { kind = "item", text = line:sub(3) }
      or { kind = "text", text = line }
    blocks[#blocks + 1] = open
  end
  return open
end

---@param heading string
---@param page polywg.Page
---@return polywg.Section
local function new_section(heading, page)
  local section = { title = heading:gsub("`", ""), blocks = {}, page = page }
  section.name, section.arguments = heading:match "^`([%w_]+[.:][%w_.]+)(.-)`"
  section.returns = heading:match "` → (.+)"
  return section
end

---@param name string
---@param markdown string
---@return polywg.Page
local function parse_page(name, markdown)
  local page = { name = name, blocks = {}, sections = {} }
  local blocks, open = page.blocks, nil
  for line in markdown:gmatch "([^\r\n]*)\r?\n?" do
    local level, heading = line:match "^(##?) (.*)"
    if not level or open and open.kind == "code" then
      open = add_line(blocks, open, line)
    elseif level == "#" then
      page.title = heading
    else
      page.sections[#page.sections + 1] = new_section(heading, page)
      blocks, open = page.sections[#page.sections].blocks, nil
    end
  end
  return page
end

---@type polywg.Page[]
manual.pages = {}

---@type polywg.Section[] in the order of the pages, and by name too
manual.entries = {}

for i, source in ipairs(require "polywg.pages") do
  manual.pages[i] = parse_page(source.name, source.text)
  for _, section in ipairs(manual.pages[i].sections) do
    if section.name then
      manual.entries[#manual.entries + 1], manual.entries[section.name] = section, section
    end
  end
end

---The rows of an entry's tables that have this first heading. A row may name several keys.
---@param entry polywg.Section
---@param heading "option"|"field"
---@return polywg.Key[]
function manual.keys(entry, heading)
  local keys = {}
  for _, block in ipairs(entry.blocks) do
    local rows = block.rows or {}
    for r = 2, rows[1] and rows[1][1] == heading and #rows or 0 do
      for name in rows[r][1]:gmatch "`([%w_]+)`" do
        local key = { name = name }
        for c = 2, #rows[1] do
          key[rows[1][c]] = rows[r][c] ~= "" and rows[r][c] or nil
        end
        keys[#keys + 1] = key
      end
    end
  end
  return keys
end

---Reads the phrase "the options of `name` but `a` and `b`".
---@param entry polywg.Section
---@return polywg.Section? lender
---@return string? exceptions
local function borrowed_options(entry)
  for _, block in ipairs(entry.blocks) do
    local name, rest = (block.text or ""):match "the options of `([%w_.:]+)`(.*)"
    if manual.entries[name] and name ~= entry.name then
      return manual.entries[name], rest:gsub("`,? and `", "``"):gsub("`, `", "``")
        :match "^ but ([`%w_]+)"
    end
  end
end

---An entry's own options, then those that it takes from another.
---@param entry polywg.Section
---@return polywg.Key[]
function manual.options(entry)
  local keys = manual.keys(entry, "option")
  local lender, left_out = borrowed_options(entry)
  left_out = left_out or ""
  for _, key in ipairs(keys) do
    left_out = ("%s `%s`"):format(left_out, key.name)
  end
  for _, key in ipairs(lender and manual.options(lender) or {}) do
    keys[#keys + 1] = not left_out:find("`" .. key.name .. "`", 1, true) and key or nil
  end
  return keys
end

---The words that an option of type string takes, which its meaning gives in quotes.
---@param key polywg.Key
---@return string[]
function manual.choices(key)
  local words = {}
  for word in (key.type == "string" and key.meaning or ""):gmatch '`"([%w_-]+)"`' do
    words[#words + 1], words[word] = not words[word] and word or nil, true
  end
  return table.move(words, 1, #words, 1, {})
end

---The first sentence, in Markdown.
---@param part polywg.Section|polywg.Page
---@return string
function manual.summary(part)
  local text = part.blocks[1] and part.blocks[1].text or ""
  return text:match "^(.-%.) " or text
end

---The word before the colon in the names of an object's methods: "mesh", "sol", "rows".
---@param value any
---@return string?
function manual.receiver(value)
  local class = core.class_of(value)
  local is_rows = type(value) == "table" and getmetatable(value) and not rawget(value, "csv")
    and value.csv
  return class == "solution" and "sol" or class or is_rows and "rows" or nil
end

---@param receiver string
---@return table
local function methods_of(receiver)
  if receiver == "rows" then
    return require("polywg.report").new({}, {})
  end
  local class = receiver == "sol" and "Solution" or receiver:gsub("^.", string.upper)
  return (core[class] or {}).__index or {}
end

---What a public name stands for.
---@param name string "wg.mesh", "sol:flux"
---@return any
function manual.value_of(name)
  local receiver, method = name:match "(.*):(.*)"
  if receiver then
    return methods_of(receiver)[method]
  end
  local value = { wg = core.public }
  for key in name:gmatch "[^.]+" do
    value = type(value) == "table" and value[key] or nil
  end
  return value
end

---@param f any
---@return polywg.Section?
function manual.entry_of(f)
  for _, entry in ipairs(type(f) == "function" and manual.entries or {}) do
    if manual.value_of(entry.name) == f then
      return entry
    end
  end
end

return manual
