return { summary = "", usage = "", run = function() return 1 end }
