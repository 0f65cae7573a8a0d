-- wg.help: finds the part of the manual that a value or a word asks for.
local _ENV = require "polywg.builtins"
local manual = require "polywg.manual"
local options = require "polywg.options"
local typeset = require "polywg.typeset"

local help = {}

local WAYS = {
  { "help(wg.solve)", "a function, with its options and an example" },
  { "help(sol)", "the methods of an object" },
  { 'help "meshes"', "a page, a name, or a word to search for" },
}

---@param caption string
---@param sections polywg.Section[]
---@param style polywg.Style
---@return string
local function listing(caption, sections, style)
  local rows = {}
  for i, section in ipairs(sections) do
    local name = section.name or ('"%s"'):format(section.title)
    rows[i] = { name, typeset.plain(manual.summary(section)) }
  end
  return typeset.bold(caption, style) .. "\n" .. typeset.definitions(rows, style)
end

---@param style polywg.Style
---@return string
local function overview(style)
  local rows = {}
  for i, page in ipairs(manual.pages) do
    local names = {}
    for _, section in ipairs(page.sections) do
      names[#names + 1] = section.name
    end
    rows[i] = { '"' .. page.name .. '"', names[1] and table.concat(names, ", ") or page.title }
  end
  return table.concat({ typeset.bold("Ask for:", style), typeset.definitions(WAYS, style), "",
    typeset.bold("Pages:", style), typeset.definitions(rows, style) }, "\n")
end

---@param test fun(section: polywg.Section): any
---@return polywg.Section[]
local function sections_where(test)
  local found = {}
  for _, page in ipairs(manual.pages) do
    for _, section in ipairs(page.sections) do
      found[#found + 1] = test(section) and section or nil
    end
  end
  return found
end

---@param prefix string "wg.mesh.", "sol:"
---@return polywg.Section[]
local function entries_under(prefix)
  return sections_where(function(section)
    return section.name and section.name:sub(1, #prefix) == prefix
  end)
end

---@param section polywg.Section
---@param word string in lower case
---@return boolean
local function mentions(section, word)
  local texts = { section.title }
  for _, block in ipairs(section.blocks) do
    texts[#texts + 1] = block.kind ~= "code" and block.text or nil
    for _, row in ipairs(block.rows or {}) do
      texts[#texts + 1] = table.concat(row, " ")
    end
  end
  return table.concat(texts, " "):lower():find(word, 1, true) ~= nil
end

---The closest kind of match that there is: a title or the end of a name, a family, a mention.
---@param word string in lower case
---@return polywg.Section[]
local function search(word)
  local named = sections_where(function(section)
    local name = "." .. (section.name or section.title):lower()
    return name:sub(-#word) == word and name:find("^[.:]", -#word - 1)
  end)
  for _, prefix in ipairs { word .. ":", word .. ".", "wg." .. word .. "." } do
    local family = entries_under(prefix)
    table.move(family, 1, #family, #named + 1, named)
  end
  return named[1] and named or sections_where(function(section) return mentions(section, word) end)
end

---@param word string
---@param style polywg.Style
---@return string
local function about_word(word, style)
  local lower = word:lower()
  for _, page in ipairs(manual.pages) do
    if lower == page.name or lower == page.title:lower() then
      return typeset.part(page, style) .. "\n\n" .. listing("On this page:", page.sections, style)
    end
  end
  local found = search(lower)
  if #found > 0 then
    return #found == 1 and typeset.part(found[1], style)
      or listing(("For %s, see:"):format(options.describe(word)), found, style)
  end
  local names = {}
  for _, entry in ipairs(manual.entries) do
    names[#names + 1] = word:find "[.:]" and entry.name or entry.name:match "[%w_]+$"
  end
  return ('The manual has nothing on %s. Did you mean "%s"?'):format(options.describe(word),
    options.nearest(word, names))
end

---@param value any
---@return string? prefix of the names that an object or a table of the module has
local function family_of(value)
  local receiver = manual.receiver(value)
  for _, entry in ipairs(receiver and {} or manual.entries) do
    local owner = entry.name:match "^(wg.*)%."
    if owner and rawequal(manual.value_of(owner), value) then
      return owner .. "."
    end
  end
  return receiver and receiver .. ":"
end

---@param topic any
---@param style polywg.Style
---@return string
function help.text(topic, style)
  if topic == nil or topic == "" then
    return overview(style)
  elseif type(topic) == "string" then
    return about_word(topic, style)
  end
  local entry, family = manual.entry_of(topic), family_of(topic)
  if entry then
    return typeset.part(entry, style)
  elseif family then
    return listing(family:find ":" and "Methods:" or "Names:", entries_under(family), style)
  end
  return ("The manual has nothing on %s that is not polywg's. help() lists what it has."):format(
    "a " .. type(topic))
end

---The prompt replaces this, to suit its terminal.
---@return polywg.Style
function help.style()
  return { width = 80 }
end

---@param topic? any
function help.show(topic)
  _G.print(help.text(topic, help.style()))
end

return help
