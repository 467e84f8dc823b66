// With `memo:`, each fib(n) is computed once. Without it, this would take centuries.
// Gives 2880067194370816120
letfun memo: (fib n := if n = 0 then 0 else if n - 1 = 0 then 1 else fib(n - 1) + fib(n - 2))
in fib(90)
