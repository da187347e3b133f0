#include "read/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {
namespace {

class Inflater {
 public:
  explicit Inflater(Source source) : source_(std::move(source)) {
    constexpr int gzip_only = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_only) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  std::size_t produce(std::span<char> out) {
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    stream_.avail_out = static_cast<uInt>(out.size());
    while (stream_.avail_out == out.size()) {
      const std::string_view in = source_.peek(1).substr(0, std::size_t{1} << 16);
      if (between_members_ && in.empty()) {
        break;
      }
      if (between_members_ && in[0] == '\0') {  // Tapes pad with zeros, and more may follow.
        source_.skip(std::min(in.size(), in.find_first_not_of('\0')));
        continue;
      }
      stream_.next_in = reinterpret_cast<const Bytef*>(in.data());
      stream_.avail_in = static_cast<uInt>(in.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      source_.skip(in.size() - stream_.avail_in);
      between_members_ = status == Z_STREAM_END;
      if (between_members_) {
        inflateReset(&stream_);
      } else if (status != Z_OK) {
        throw InputError(source_.name() +
                         ": the gzip data is damaged or cut short. Copy the file again.");
      }
    }
    return out.size() - stream_.avail_out;
  }

 private:
  Source source_;
  z_stream stream_{};
  bool between_members_ = false;
};

}  // namespace

Source decompressed(Source source) {
  if (!source.peek(2).starts_with("\x1f\x8b")) {
    return source;
  }
  std::string name = source.name();
  std::string path = source.path().empty() ? "" : "/vsigzip/" + source.path();
  const auto inflater = std::make_shared<Inflater>(std::move(source));
  return {std::move(name), [inflater](std::span<char> out) { return inflater->produce(out); },
          std::move(path)};
}

}  // namespace cornerstat::cli
