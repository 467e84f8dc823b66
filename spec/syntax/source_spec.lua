local pl = require("plkit")
local raised = require("spec.support.raised")

local CLEAN = "// 주석 😀\n{ x => (x - -1) }(\n  q\n)\n"

local function utf16(text, unit)
  return (
    text:gsub(utf8.charpattern, function(character)
      local code = utf8.codepoint(character)
      if code < 0x10000 then return unit:pack(code) end
      return unit:pack(0xD7C0 + (code >> 10)) .. unit:pack(0xDC00 + (code & 0x3FF))
    end)
  )
end

local SAVED = {
  ["a byte-order mark"] = function(text)
    return "\u{FEFF}" .. text
  end,
  ["UTF-16, little-endian, with CRLF"] = function(text)
    return utf16("\u{FEFF}" .. text:gsub("\n", "\r\n"), "<I2")
  end,
  ["UTF-16, big-endian"] = function(text)
    return utf16("\u{FEFF}" .. text, ">I2")
  end,
  ["UTF-16 without a mark"] = function(text)
    return utf16(text, "<I2")
  end,
  ["CR alone"] = function(text)
    return text:gsub("\n", "\r")
  end,
  ["a comment in CP949"] = function(text)
    return text:gsub("주석", "\xC1\xD6\xBC\xAE\0\xFF")
  end,
  ["no final newline"] = function(text)
    return text:sub(1, -2)
  end,
  ["no-break spaces"] = function(text)
    return text:gsub(" ", "\u{A0}")
  end,
  ["full-width spaces"] = function(text)
    return text:gsub(" ", "\u{3000}")
  end,
  ["signs from a PDF"] = function(text)
    return text:gsub("%-", "−"):gsub("=>", "⇒")
  end,
}

describe("a program saved with", function()
  for way, save in pairs(SAVED) do
    it(way .. " gives the same value, and the same place for an error", function()
      assert.equal("42", pl.run("fae", (save((CLEAN:gsub("q", "41"))))))
      assert.equal("3:3: free identifier: q", tostring(raised(pl.run, "fae", (save(CLEAN)))))
    end)
  end
end)

describe("any other character is named:", function()
  for character, name in pairs {
    ["–"] = "`–` (U+2013, an en dash)",
    ["＋"] = "`＋` (U+FF0B, a full-width `+`)",
    ["가"] = "`가` (U+AC00)",
    ["\u{200B}"] = "U+200B, a zero-width space",
    ["\27"] = "U+001B, an escape",
    ["\xB0"] = "the byte 0xB0, which is not UTF-8",
  } do
    it(name, function()
      assert.equal(
        "1:4: syntax error: expected `+` or `-`, found " .. name,
        tostring(raised(pl.run, "ae", "(1 " .. character .. " 2)")):match("^[^;]*")
      )
    end)
  end
end)
