-- Prints the public Lua names, with their options, choices and fields, for test_public_names.py.
local core = require "polywg.core"
local public = require "public"

for _, entry in ipairs(public.study()) do
  print("lua " .. entry.name)
  for option, kind in pairs(entry.options) do
    print(("option %s %s"):format(entry.name, option))
    for _, choice in ipairs(kind.choices or {}) do
      print(("choice %s %s %s"):format(entry.name, option, choice))
    end
  end
  for field in pairs(entry.fields) do
    print(("field %s %s"):format(entry.name, field))
  end
end

for class, metatable in pairs(core) do
  for _, event in ipairs { "__add", "__sub", "__mul", "__close", "__tostring" } do
    if type(metatable) == "table" and metatable[event] then
      print(("operator %s %s"):format(class:lower(), event))
    end
  end
end
