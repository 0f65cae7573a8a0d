-- The program's prompt: reads an entry, runs it, and shows its values.
local _ENV = require "polywg.builtins"
local completion = require "polywg.completion"
local help = require "polywg.help"
local history = require "polywg.history"
local inspect = require "polywg.inspect"
local new_scope = require "polywg.scope"
local tokens = require "polywg.tokens"
local typeset = require "polywg.typeset"

---@class polywg.Console the terminal, from src/cli/prompt.c
---@field edits boolean
---@field read fun(prompt: string, complete: function): string?, boolean? nil and true after Ctrl-C
---@field ahead fun(): string what has been typed or pasted, and not yet read
---@field remember fun(entry: string)
---@field run fun(f: function)
---@field report fun(message: string)
---@field style fun(): polywg.Style
---@field paths fun(pattern: string): string[]
---@field create_private fun(path: string)

---@class polywg.Prompt
---@field console polywg.Console
---@field scope polywg.Scope
---@field history? string the file
---@field latest? string entry
local Prompt = {}
Prompt.__index = Prompt

local CHUNK_NAME = "=stdin"
local WIDEST_HELP = 100

local ONLY_CONTINUES = tokens.set ": . .. , = + * / % ^ & | < > <= >= == ~= and or"
local MAY_CONTINUE = tokens.set "- { string"

---@param message string
---@return boolean
local function ends_too_soon(message)
  return message:find "near <eof>$" ~= nil
end

---@param text string
---@return string? code which returns the text's values if it is an expression
---@return string? message
---@return boolean? unfinished
local function as_code(text)
  local expression, first_message = load("return " .. text, CHUNK_NAME, "t")
  if expression then
    return "return " .. text
  end
  local statement, message = load(text, CHUNK_NAME, "t")
  if statement then
    return text
  end
  local is_statement = tokens.KEYWORDS[text:match "^%s*([%w_]+)"]
    or first_message:find "<eof>'? expected"
  return nil, is_statement and message or first_message,
    ends_too_soon(first_message) or ends_too_soon(message)
end

---Whether pasted text goes on with a statement that looks whole, as `:refine()` on a new line does.
---@param ahead string
---@return boolean
local function continues(ahead)
  local token = tokens.each(ahead)()
  return token ~= nil and (ONLY_CONTINUES[token.kind]
    or MAY_CONTINUE[token.kind] and ahead:sub(token.from - 1, token.from - 1):find "[ \t]" ~= nil)
end

---@param earlier string the entry's finished lines
---@param line string up to the cursor
---@return string? addition
---@return string? listing
function Prompt:complete(earlier, line)
  local pasted = self.console.ahead():find "[\r\n]"
  if pasted and line:find "^%s*$" then
    return "\t"
  end
  local addition, candidates = completion.of(earlier .. line, self.scope:values(),
    self.console.paths)
  if addition ~= "" then
    return addition
  elseif pasted or #candidates == 0 and line:find "^%s*$" then
    return pasted and "\t" or "  "
  end
  return nil, #candidates > 1 and typeset.columns(candidates, self.console.style().width) or nil
end

---@param text string
function Prompt:remember(text)
  local entry = text:match "^%s*(.*%S)"
  if entry and entry ~= self.latest then
    self.latest = entry
    self.console.remember(entry)
    if self.history then
      history.append(self.history, entry)
    end
  end
end

---Reads lines until they are an expression, a statement or beyond hope.
---@return string? code empty if there is nothing to run, and nil at the end of the input
function Prompt:read_entry()
  local text, code, message, unfinished = "", nil, nil, true
  while unfinished or code and continues(self.console.ahead()) do
    local line, dropped = self.console.read(text == "" and "> " or ">> ", function(start)
      return self:complete(text, start)
    end)
    if dropped or not line and text == "" then
      self:remember(text)
      return dropped and "" or nil
    elseif not line then
      break
    end
    text = text .. (text == "" and line:gsub("^#!.*", "") or line) .. "\n"
    code, message, unfinished = as_code(text)
  end
  self:remember(text)
  if not code then
    self.console.report(message)
  end
  return code or ""
end

---Prints the values, and keeps the first as `_`.
---@param ... any
function Prompt:show(...)
  local texts, width = table.pack(...), self.console.style().width
  local _ = ...
  if _ ~= nil then
    self.scope:keep(function() return _ end)
  end
  for i = 1, texts.n do
    texts[i] = inspect(texts[i], width)
  end
  if texts.n > 0 then
    print(table.concat(texts, table.concat(texts):find "\n" and "\n" or "\t"))
  end
end

---@param code string
---@return boolean
function Prompt:asks_to_leave(code)
  local word = code:match "^return%s+(%l+)%s*$" or code:match "^return%s+(%l+)%(%)%s*$"
  return (word == "exit" or word == "quit") and self.scope:values()[word] == nil
end

function Prompt:run()
  for code in self.read_entry, self do
    if self:asks_to_leave(code) then
      return
    end
    local chunk, message = self.scope:load(code, CHUNK_NAME)
    if chunk then
      self.console.run(function() self:show(chunk()) end)
    else
      self.console.report(message)
    end
  end
end

---@param console polywg.Console
return function(console)
  local prompt = setmetatable({ console = console, scope = new_scope() }, Prompt)
  prompt.history = console.edits and history.path() or nil
  if prompt.history then
    console.create_private(prompt.history)
    for _, entry in ipairs(history.load(prompt.history)) do
      console.remember(entry)
      prompt.latest = entry
    end
  end
  function help.style()
    local style = console.style()
    return { width = math.min(style.width - 1, WIDEST_HELP), colour = style.colour }
  end
  prompt:run()
end
