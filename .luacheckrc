-- Only what Lua 5.1 to 5.5 share, and the two homes of unpack.
std = "min"
read_globals = { "unpack", table = { fields = { "unpack" } } }
max_line_length = 120
files["spec"] = { std = "max+busted" }
