#include "inference/shared/shuffler.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace cornerstat::detail {
namespace {

/// Turns uniforms into as many of 0, ..., size - 1, each once and in random order. `deck` is either
/// empty or 0, 1, 2, ..., and is left so.
void deal_hand(std::span<const double> uniforms, std::size_t size, std::span<std::size_t> dealt,
               std::vector<std::size_t>& deck) {
  constexpr std::size_t few = 16;
  if (dealt.size() <= few) {  // Without touching anything of the group's size.
    std::array<std::size_t, few> rising{};
    for (std::size_t i = 0; i < dealt.size(); ++i) {
      std::size_t place = 0;
      for (dealt[i] = index_from(uniforms[i], size - i); place < i && rising[place] <= dealt[i];
           ++place) {
        ++dealt[i];
      }
      std::copy_backward(&rising[place], &rising[i], &rising[i] + 1);
      rising[place] = dealt[i];
    }
    return;
  }
  while (deck.size() < size) {
    deck.push_back(deck.size());
  }
  for (std::size_t i = 0; i < dealt.size(); ++i) {
    dealt[i] = std::exchange(deck[i + index_from(uniforms[i], size - i)], deck[i]);
  }
  for (std::size_t i = 0; i < dealt.size(); ++i) {
    const std::size_t touched = i + index_from(uniforms[i], size - i);
    deck[touched] = touched;
  }
}

}  // namespace

Shuffler::Shuffler(std::vector<Hand> hands) : hands_(std::move(hands)) {
  for (const Hand& hand : hands_) {
    uniforms_.resize(uniforms_.size() + hand.count);
  }
  positions_.resize(uniforms_.size());
}

std::span<const std::size_t> Shuffler::deal(const Stream& stream) {
  draw_uniforms(stream, 0, uniforms_.size(), uniforms_.data());
  std::size_t first = 0;
  for (const Hand& hand : hands_) {
    const std::span dealt = std::span(positions_).subspan(first, hand.count);
    deal_hand(std::span(uniforms_).subspan(first), hand.size, dealt, deck_);
    std::ranges::for_each(dealt, [&](std::size_t& i) { i += hand.start; });
    first += hand.count;
  }
  return positions_;
}

}  // namespace cornerstat::detail
