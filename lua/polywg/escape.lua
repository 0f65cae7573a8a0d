-- A user's text in a table, where it must stay text. It is loaded on first use.
local escape = {}

---A spreadsheet runs a cell that starts with one of = + - @, quoted or not. A leading apostrophe
---stops that; text that starts with one gets another, so a reader may always drop the first.
---@param text string
---@return string
function escape.csv(text)
  text = (text:find "^%s*[=+@-]" or text:find "^['\t\r]") and "'" .. text or text
  local is_bare = text:find "^[A-Za-z_][A-Za-z0-9_]*$"
  return is_bare and text or '"' .. text:gsub('"', '""') .. '"'
end

-- These need no package, and print as themselves in every font encoding.
local LATEX = {
  ["\\"] = "\\textbackslash{}",
  ["^"] = "\\textasciicircum{}",
  ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}",
  [">"] = "\\textgreater{}",
  ["|"] = "\\textbar{}",
  ["`"] = "\\textasciigrave{}",
  ["'"] = "\\textquotesingle{}",
  ['"'] = "\\texttt{\\char34}",
  ["-"] = "{-}", -- two would make a dash
  ["["] = "{[}", -- these two would be options of the \\ before them
  ["*"] = "{*}",
  ["\t"] = " ",
  ["\n"] = "\\\\",
}
for character in ("#$%&_{}"):gmatch "." do
  LATEX[character] = "\\" .. character
end

---@param character string
---@return string
local function shown(character)
  return character == "\n" and "\\n" or ("\\%03d"):format(character:byte())
end

---On one line, with control characters as Lua would write them.
---@param text string
---@return string
function escape.terminal(text)
  return (text:gsub("[\0-\31\127]", shown))
end

---@param text string
---@return string
function escape.latex(text)
  text = text:gsub("\r\n?", "\n"):gsub("[\0-\8\11-\31\127]", shown)
  local escaped = text:gsub(".", LATEX)
  return text:find "\n" and "\\shortstack[r]{" .. escaped .. "}" or escaped
end

return escape
