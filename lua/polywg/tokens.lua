-- Splits Lua text into tokens, for the prompt. The text may break off anywhere.
local _ENV = require "polywg.builtins"

local tokens = {}

---@class polywg.Token
---@field kind string "name", "number", "string", "comment", or the text of a keyword or symbol
---@field text string
---@field from integer
---@field to integer
---@field open? boolean a string or comment that the text ends in

---@param words string
---@return table<string, true>
function tokens.set(words)
  local set = {}
  for word in words:gmatch "%S+" do
    set[word] = true
  end
  return set
end

tokens.KEYWORDS = tokens.set [[and break do else elseif end false for function goto if in local nil
  not or repeat return then true until while]]

---@param text string
---@param from integer of the quote
---@return integer? to
local function end_of_quoted(text, from)
  local stops = "[\\" .. text:sub(from, from) .. "]"
  local at = text:find(stops, from + 1)
  while at and text:sub(at, at) == "\\" do
    at = text:find(stops, at + 2)
  end
  return at
end

---@param text string
---@param from integer of a character that is no space
---@return string kind
---@return integer? to nil if the text ends first
local function token_at(text, from)
  local function last_of(pattern, start)
    return (select(2, text:find(pattern, start or from)))
  end
  local dashes, level = text:match("^(%-?%-?)%[(=*)%[", from)
  if level and dashes ~= "-" then
    return dashes == "" and "string" or "comment", last_of("]" .. level .. "]")
  elseif last_of "^%-%-" then
    return "comment", last_of "[\r\n]"
  elseif last_of "^['\"]" then
    return "string", end_of_quoted(text, from)
  elseif last_of "^%.?%d" then
    return "number", last_of "^[%d.]+[eE][+-]%d*" or last_of "^[%w.]+"
  end
  local word = text:match("^[%a_][%w_]*", from)
  local symbol = word or text:match("^%.%.?%.?", from) or text:match("^::", from)
    or text:match("^[=~<>]=", from) or text:sub(from, from)
  return word and not tokens.KEYWORDS[word] and "name" or symbol, from + #symbol - 1
end

---Iterates over the tokens. Of the comments it gives only one that the text ends in.
---@param text string
---@return fun(): polywg.Token?
function tokens.each(text)
  local at = 1
  local function next_token()
    local from = text:find("%S", at)
    if not from then
      return nil
    end
    local kind, to = token_at(text, from)
    at = (to or #text) + 1
    if kind == "comment" and to then
      return next_token()
    end
    return { kind = kind, text = text:sub(from, at - 1), from = from, to = at - 1, open = not to }
  end
  return next_token
end

return tokens
