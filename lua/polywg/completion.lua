-- What may follow the text at the prompt. It runs none of the user's code: what a call returns is
-- known from the manual.
local _ENV = require "polywg.builtins"
local manual = require "polywg.manual"
local tokens = require "polywg.tokens"

local completion = {}

---@class polywg.Subject what is known of an expression
---@field value? any
---@field result_of? polywg.Section the entry of the call that gives it

---@class polywg.Bracket one that is open
---@field kind string
---@field subject? polywg.Subject what stands before it
---@field call? polywg.Section the entry of the function that it holds arguments of
---@field given table<string, boolean> the keys so far
---@field outer? polywg.Bracket

---@class polywg.Context where the text ends
---@field subject? polywg.Subject the expression so far
---@field bracket polywg.Bracket
---@field last polywg.Token
---@field key? string the name before the last "="

local KEYWORDS = "elseif false function local repeat return true until while"

---A table's or an object's fields, the inherited ones too.
---@param value any
---@return table
local function fields_of(value)
  local fields, seen = {}, {}
  while value ~= nil and value == value and not seen[value] do
    for key, field in next, type(value) == "table" and value or {} do
      fields[key] = fields[key] == nil and field or fields[key]
    end
    seen[value], value = true, rawget(debug.getmetatable(value) or {}, "__index")
  end
  return fields
end

---@param subject? polywg.Subject
---@return table
local function members_of(subject)
  local entry = subject and subject.result_of
  if not entry then
    return fields_of(subject and subject.value)
  end
  local members, class = {}, (entry.returns or ""):match "^[^,?]*":gsub("^solution$", "sol")
  for _, key in ipairs(manual.keys(entry, "field")) do
    members[key.name] = true
  end
  for _, method in ipairs(manual.entries) do
    local receiver, name = method.name:match "(.*):(.*)"
    if receiver == class then
      members[name] = manual.value_of(method.name)
    end
  end
  return members
end

---@param subject? polywg.Subject
---@return polywg.Section?
local function entry_of(subject)
  return subject and manual.entry_of(subject.value)
end

---@param context polywg.Context
---@param token polywg.Token
---@param values table<string, any>
---@return polywg.Subject? subject the expression that the token ends or continues
local function follow(context, token, values)
  local kind, last, bracket, subject = token.kind, context.last, context.bracket, context.subject
  if kind == "name" then
    local members = (last.kind == "." or last.kind == ":") and members_of(subject) or values
    return { value = members[token.text] }
  elseif kind == "." or kind == ":" then
    return subject
  elseif kind == "string" then
    return subject and { result_of = entry_of(subject) } or { value = "" }
  elseif kind == "=" then
    context.key, bracket.given[last.text] = last.text, true
  elseif kind == "(" or kind == "{" or kind == "[" then
    local call = entry_of(subject) or not subject and bracket.kind == "(" and bracket.call or nil
    context.bracket = { kind = kind, subject = subject, call = call, given = {}, outer = bracket }
  elseif bracket.outer and (kind == ")" or kind == "}" or kind == "]") then
    context.bracket = bracket.outer
    if not bracket.subject then
      return kind == ")" and subject or nil
    end
    return kind == "]" and { value = members_of(bracket.subject)[tonumber(last.text) or 1] }
      or { result_of = bracket.call }
  end
end

---@param text string
---@param values table<string, any>
---@return polywg.Context context before the word
---@return polywg.Token? word the unfinished one that the text ends in
local function context_of(text, values)
  local context = { bracket = { kind = "", given = {} }, last = { kind = "", text = "" } }
  for token in tokens.each(text) do
    if token.open or token.to == #text and token.text:find "^[%w_]" then
      return context, token
    end
    context.subject, context.last = follow(context, token, values), token
  end
  return context
end

---@param fields table
---@param only_functions? boolean
---@return table<string, string> endings what follows each name
local function names_of(fields, only_functions)
  local endings = {}
  for name, value in next, fields do
    if type(name) == "string" and name:find "^[%a_][%w_]*$"
      and (not only_functions or type(value) == "function") then
      endings[name] = ""
    end
  end
  return endings
end

---@param context polywg.Context
---@param word string
---@param values table<string, any>
---@return table<string, string> endings
local function words_in_code(context, word, values)
  local last, bracket = context.last.kind, context.bracket
  if last == "." or last == ":" then
    return names_of(members_of(context.subject), last == ":")
  end
  local endings, is_key = {}, bracket.kind == "{" and (last == "{" or last == "," or last == ";")
  for _, key in ipairs(is_key and bracket.call and manual.options(bracket.call) or {}) do
    local fits = not bracket.given[key.name] and key.name:sub(1, #word) == word
    endings[key.name] = fits and " = " or nil
  end
  if next(endings) or word == "" then
    return endings
  end
  endings = names_of(values)
  for keyword in KEYWORDS:gmatch "%S+" do
    endings[keyword] = ""
  end
  return endings
end

---@param quote string
---@return table<string, string> endings
local function topics(quote)
  local endings = {}
  for _, page in ipairs(manual.pages) do
    endings[page.name] = quote
  end
  for _, entry in ipairs(manual.entries) do
    endings[entry.name] = quote
  end
  return endings
end

---@param context polywg.Context
---@param word string
---@param quote string
---@param paths fun(pattern: string): string[]
---@return table<string, string> endings
local function words_in_string(context, word, quote, paths)
  local endings, call = {}, entry_of(context.subject) or context.bracket.call
  if call and call.name == "wg.help" then
    return topics(quote)
  elseif call and context.last.kind == "=" then
    for _, key in ipairs(manual.options(call)) do
      for _, choice in ipairs(key.name == context.key and manual.choices(key) or {}) do
        endings[choice] = quote
      end
    end
  elseif not call or call.arguments:find "path" then
    for _, path in ipairs(paths(word:gsub("[][*?\\]", "\\%0") .. "*")) do
      endings[path] = not path:find "[%c\\'\"]" and (path:find "/$" and "" or quote) or nil
    end
  end
  return endings
end

---@param a string
---@param b string
---@return string start in whole characters
local function common_start(a, b)
  local length = 0
  while length < #a and a:byte(length + 1) == b:byte(length + 1) do
    length = length + 1
  end
  while length > 0 and a:find("^[\128-\191]", length + 1) do
    length = length - 1
  end
  return a:sub(1, length)
end

---@param text string the entry up to the cursor
---@param values table<string, any> the variables
---@param paths fun(pattern: string): string[] the files that match a shell's pattern
---@return string addition what all candidates go on with
---@return string[] candidates in order
function completion.of(text, values, paths)
  local context, token = context_of(text, values)
  local word, endings = token and token.text or "", {}
  if word:find "^['\"]" then
    word, endings = word:sub(2), words_in_string(context, word:sub(2), word:sub(1, 1), paths)
  elseif not word:find "^[^%a_]" then
    endings = words_in_code(context, word, values)
  end
  local candidates, common = {}, nil
  for name, ending in pairs(endings) do
    if name:sub(1, #word) == word and (word ~= "" or not name:find "^_") then
      candidates[#candidates + 1] = name:match "[^/]*/?$"
      common = common and common_start(common, name) or name .. ending
    end
  end
  table.sort(candidates)
  return (common or ""):sub(#word + 1), candidates
end

return completion
