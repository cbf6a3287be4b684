-- The names that this engine adds to the module.
return {}
