#include "frontend/input/unicode.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace cornerstat::frontend {
namespace {

struct Accent {
  char32_t mark;
  std::u32string_view composed;
  std::u32string_view bare;  ///< The same letters without that mark.
};

/// Unicode's canonical decompositions, for the usual Latin, Greek, Cyrillic and Japanese letters.
constexpr auto accents = std::to_array<Accent>({
    {0x300, U"ÀÈÌÒÙàèìòùǛǜǸǹЀЍѐѝẦầẰằỀềỒồỜờỪừỲỳ", U"AEIOUaeiouÜüNnЕИеиÂâĂăÊêÔôƠơƯưYy"},
    {0x301, U"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘǴǵǺǻǼǽǾǿΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќẤấẮắẾếỐốỚớỨứ",
     U"AEIOUYaeiouyCcLlNnRrSsZzÜüGgÅåÆæØøΑΕΗΙΟΥΩϊαεηιϋουωГКгкÂâĂăÊêÔôƠơƯư"},
    {0x302, U"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẬậỆệỘộ", U"AEIOUaeiouCcGgHhJjSsWwYyẠạẸẹỌọ"},
    {0x303, U"ÃÑÕãñõĨĩŨũẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ", U"ANOanoIiUuÂâĂăEeÊêÔôƠơƯưYy"},
    {0x304, U"ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭ", U"AaEeIiOoUuÜüÄäȦȧÆæǪǫ"},
    {0x306, U"ĂăĔĕĞğĬĭŎŏŬŭЎЙйўẶặ", U"AaEeGgIiOoUuУИиуẠạ"},
    {0x307, U"ĊċĖėĠġİŻż", U"CcEeGgIZz"},
    {0x308, U"ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї", U"AEIOUaeiouyYΙΥιυЕІеі"},
    {0x309, U"ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ", U"AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy"},
    {0x30a, U"ÅåŮů", U"AaUu"},
    {0x30b, U"ŐőŰű", U"OoUu"},
    {0x30c, U"ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǙǚǦǧǨǩǮǯǰȞȟ", U"CcDdEeLlNnRrSsTtZzAaIiOoUuÜüGgKkƷʒjHh"},
    {0x30f, U"ȀȁȄȅȈȉȌȍȐȑȔȕ", U"AaEeIiOoRrUu"},
    {0x311, U"ȂȃȆȇȊȋȎȏȒȓȖȗ", U"AaEeIiOoRrUu"},
    {0x31b, U"ƠơƯư", U"OoUu"},
    {0x323, U"ẠạẸẹỊịỌọỢợỤụỰựỴỵ", U"AaEeIiOoƠơUuƯưYy"},
    {0x326, U"ȘșȚț", U"SsTt"},
    {0x327, U"ÇçĢģĶķĻļŅņŖŗŞşŢţ", U"CcGgKkLlNnRrSsTt"},
    {0x328, U"ĄąĘęĮįŲųǪǫ", U"AaEeIiUuOo"},
    {0x3099,
     U"がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヸヹ"
     U"ヺ",
     U"かきくけこさしすせそたちつてとはひふへほうゝカキクケコサシスセソタチツテトハヒフヘホウワヰヱ"
     U"ヲ"},
    {0x309a, U"ぱぴぷぺぽパピプペポ", U"はひふへほハヒフヘホ"},
});

/// Whether it is in one of the ranges, which are given as first, last, first, last and so on.
bool is_among(char32_t c, std::u32string_view ranges) {
  const auto end = std::ranges::lower_bound(ranges, c);
  return end != ranges.end() && (*end == c || (end - ranges.begin()) % 2 == 1);
}

constexpr std::u32string_view unseen_characters =
    U"\u00ad\u00ad\u200b\u200f\u2060\u2060\ufe00\ufe0f\ufeff\ufeff";
constexpr std::u32string_view other_spaces =
    U"\u00a0\u00a0\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000";
constexpr std::u32string_view other_hyphens = U"\u2010\u2013\u2212\u2212";
constexpr std::u32string_view combining_characters =
    U"\u0300\u036f\u1160\u11ff\u1ab0\u1aff\u20d0\u20ff\u3099\u309a";
constexpr std::u32string_view wide_characters =
    U"\u1100\u115f\u2e80\ua4cf\uac00\ud7a3\uf900\ufaff\ufe30\ufe6f\uff00\uff60\uffe0\uffe6"
    U"\U0001f300\U0001f64f\U0001f680\U0001f6ff\U0001f900\U0001faff\U00020000\U0003fffd";

/// Removes the first character. Bytes that are not UTF-8 give some other one.
char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  char32_t code = lead & (0x7fU >> std::countl_one(lead));
  for (text.remove_prefix(1); !text.empty() && (text[0] & 0xc0) == 0x80; text.remove_prefix(1)) {
    code = (code << 6) | (text[0] & 0x3fU);
  }
  return code;
}

void append_decomposed(char32_t c, std::u32string& text) {
  if (is_among(c, U"\uac00\ud7a3")) {  // Korean syllables are numbered by their three letters.
    const char32_t k = c - 0xac00;
    text += {0x1100 + k / 588, 0x1161 + k % 588 / 28};
    text.append(k % 28 == 0 ? 0 : 1, 0x11a7 + k % 28);
    return;
  }
  for (const auto& [mark, composed, bare] : accents) {
    if (const std::size_t at = composed.find(c); at != std::u32string_view::npos) {
      append_decomposed(bare[at], text);
      text += mark;
      return;
    }
  }
  text += c;
}

}  // namespace

std::u32string appearance_of(std::string_view text) {
  std::u32string plain;
  while (!text.empty()) {
    const char32_t c = take_character(text);
    if (c < 0x80) {
      plain += c;
    } else if (is_among(c, U"\uff01\uff5e")) {
      plain += static_cast<char32_t>(c - 0xff01 + U'!');
    } else if (is_among(c, other_spaces) || is_among(c, other_hyphens)) {
      plain += is_among(c, other_spaces) ? U' ' : U'-';
    } else if (!is_among(c, unseen_characters)) {
      append_decomposed(c == U'\u00b5' ? U'\u03bc' : c, plain);  // The micro sign is a mu.
    }
  }
  return plain;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const char32_t c = take_character(text);
    if (!is_among(c, combining_characters) && !is_among(c, unseen_characters)) {
      width += is_among(c, wide_characters) ? 2 : 1;
    }
  }
  return width;
}

}  // namespace cornerstat::frontend
