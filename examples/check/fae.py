"""A student's FAE interpreter with one bug, for `plkit check` to find:

    plkit check fae --batch --cmd 'python3 examples/check/fae.py'

With the argument --mended, the bug is gone.
"""
import re
import sys

MENDED = "--mended" in sys.argv


def parse(tokens):
    """Takes one expression off the end of the reversed token list."""
    token = tokens.pop()
    if token == "(":
        left, operator, right = parse(tokens), tokens.pop(), parse(tokens)
        tree = (operator, left, right)
    elif token == "{":
        parameter, _arrow, body = tokens.pop(), tokens.pop(), parse(tokens)
        tree = ("fun", parameter, body)
    else:
        tree = ("num", int(token)) if token[-1].isdigit() and not token[0].isalpha() else ("id", token)
    if token in "({":
        tokens.pop()
    while tokens and tokens[-1] == "(":
        _opener, argument, _closer = tokens.pop(), parse(tokens), tokens.pop()
        tree = ("app", tree, argument)
    return tree


def interp(tree, env):
    kind = tree[0]
    if kind == "num":
        return tree[1]
    if kind == "id":
        return env[tree[1]]
    if kind == "fun":
        return (tree[1], tree[2], env)
    if kind == "app":
        parameter, body, closure_env = interp(tree[1], env)
        scope = closure_env if MENDED else env  # the bug: the caller's environment
        return interp(body, {**scope, parameter: interp(tree[2], env)})
    left, right = int(interp(tree[1], env)), int(interp(tree[2], env))
    return ((left + right if kind == "+" else left - right) + 2**31) % 2**32 - 2**31


for line in sys.stdin:
    try:
        value = interp(parse(re.findall(r"-?\d+|\w+|=>|\S", line)[::-1]), {})
        print("<function>" if isinstance(value, tuple) else value, flush=True)
    except (KeyError, TypeError) as problem:  # a free identifier, or a value of the wrong type
        print("error", repr(problem), flush=True)
    except Exception as problem:
        print("crash", repr(problem), flush=True)
