-- Lays out the manual's blocks as text for a terminal.
local _ENV = require "polywg.builtins"

local typeset = {}

local TIE = "\u{a0}" -- a space at which no line breaks

---@class polywg.Style
---@field width integer in characters
---@field colour? boolean

---@param text string
---@return integer
function typeset.length(text)
  return utf8.len(text) or #text
end

---@param text string
---@param style polywg.Style
---@return string
function typeset.bold(text, style)
  return style.colour and "\27[1m" .. text .. "\27[0m" or text
end

---A link keeps its text, and one that leaves the reference also its file.
---@param markdown string
---@return string
function typeset.plain(markdown)
  return (markdown:gsub("%[([^][]+)%]%(%.%./([%w-]+%.md)[^)]*%)", "%1 (%2)")
    :gsub("%[([^][]+)%]%([%w./_-]*[.#][^)]*%)", "%1"):gsub("%*%*", ""):gsub("\\(%p)", "%1")
    :gsub("`", ""))
end

---@param text string
---@param width integer
---@param first string starts the first line; as many spaces start the others
---@return string
function typeset.wrapped(text, width, first)
  local margin = typeset.length(first)
  local lines, column = { first }, nil
  for word in text:gmatch "[^ ]+" do
    local length = typeset.length(word)
    if column and column + 1 + length > width then
      lines[#lines + 1], column = (" "):rep(margin), nil
    end
    lines[#lines] = lines[#lines] .. (column and " " or "") .. word
    column = (column and column + 1 or margin) + length
  end
  return (table.concat(lines, "\n"):gsub(" +$", ""):gsub(TIE, " "))
end

---Terms on the left and their texts on the right. A long term gets a line of its own.
---@param rows {[1]: string, [2]: string}[]
---@param style polywg.Style
---@return string
function typeset.definitions(rows, style)
  local lines, room = {}, 0
  for _, row in ipairs(rows) do
    local length = typeset.length(row[1])
    room = length <= style.width // 3 and math.max(room, length) or room
  end
  for _, row in ipairs(rows) do
    local term = row[1]
    if typeset.length(term) > room then
      lines[#lines + 1], term = typeset.wrapped(term, style.width, "  "), ""
    end
    local padding = (" "):rep(room - typeset.length(term) + 2)
    lines[#lines + 1] = typeset.wrapped(row[2], style.width, "  " .. term .. padding)
  end
  return table.concat(lines, "\n")
end

---Words in columns, to be read downwards.
---@param words string[]
---@param width integer
---@return string
function typeset.columns(words, width)
  local lines, step = {}, 0
  for _, word in ipairs(words) do
    step = math.max(step, typeset.length(word) + 2)
  end
  local height = math.ceil(#words / math.max(width // step, 1))
  for i, word in ipairs(words) do
    local row = (i - 1) % height + 1
    local padding = words[i + height] and (" "):rep(step - typeset.length(word)) or ""
    lines[row] = (lines[row] or "") .. word .. padding
  end
  return table.concat(lines, "\n")
end

---All cells of a row but the first, as one text.
---@param row string[]
---@param headings string[]
---@return string
local function row_text(row, headings)
  local parts = {}
  for c = 2, #row do
    local cell, heading = typeset.plain(row[c]), headings[c]
    if cell == "" then
      cell = nil
    elseif heading == "type" then
      cell = "<" .. cell .. ">"
    elseif heading == "default" then
      cell = cell == "required" and "[required]" or "[default: " .. cell .. "]"
      cell = #cell <= 30 and cell:gsub(" ", TIE) or cell
    elseif c > 2 and heading ~= "meaning" then
      cell = ("[%s: %s]"):format(heading, cell)
    end
    parts[#parts + 1] = cell
  end
  return table.concat(parts, " ")
end

local CAPTIONS = { option = "Options:", field = "Fields of the result:" }

---@param rows string[][]
---@param style polywg.Style
---@return string
local function table_text(rows, style)
  local pairs, headings = {}, rows[1]
  for r = 2, #rows do
    pairs[r - 1] = { typeset.plain(rows[r][1]), row_text(rows[r], headings) }
  end
  local caption = CAPTIONS[headings[1]]
    or typeset.plain(("%s / %s:"):format(headings[1], headings[2] or "")):gsub("^%l", string.upper)
  return typeset.bold(caption, style) .. "\n" .. typeset.definitions(pairs, style)
end

---@param block polywg.Block
---@param style polywg.Style
---@return string
local function block_text(block, style)
  if block.kind == "table" then
    return table_text(block.rows, style)
  elseif block.kind == "code" then
    return (block.language == "lua" and typeset.bold("Example:", style) .. "\n" or "")
      .. block.text:gsub("[^\n]+", "  %0"):sub(1, -2)
  elseif block.kind == "heading" then
    return typeset.bold(typeset.plain(block.text), style)
  end
  return typeset.wrapped(typeset.plain(block.text), style.width,
    block.kind == "item" and "- " or "")
end

---@param part polywg.Section|polywg.Page
---@param style polywg.Style
---@return string
function typeset.part(part, style)
  local title = typeset.wrapped(part.title, style.width, ""):gsub("\n", "\n    ")
  local texts = { typeset.bold(title, style) }
  for i, block in ipairs(part.blocks) do
    texts[i + 1] = block_text(block, style)
  end
  return table.concat(texts, "\n\n")
end

return typeset
