// A function has one parameter, so gcd returns a second function, named by the star.
// Gives 21
letfun (gcd a := letfun (⋆ b := if b = 0 then a else gcd(b)(a - a / b * b)) in ⋆)
in gcd(1071)(462)
