// The handout's notation. The functions of one letfun see each other, and tail calls take no space.
// Gives 1
(letfun (even = (n) => (if0 n 1 (odd((n - 1)))))
        (odd = (n) => (if0 n 0 (even((n - 1)))))
 in (even(100000)))
