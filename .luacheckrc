std = "lua54"
max_line_length = 100
ignore = { "211/_ENV" } -- luacheck does not see that globals are looked up in it
