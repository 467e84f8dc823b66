-- What a call raises. It is a failure of the test if it raises nothing.

return function(action, ...)
  local ran, problem = pcall(action, ...)
  if ran then error("expected an error, but got " .. tostring(problem), 2) end
  return problem
end
