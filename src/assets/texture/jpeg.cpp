#include "assets/texture/jpeg.h"

#include <array>
#include <csetjmp>
#include <cstdio>
#include <string>

// These need <cstdio>, and jerror.h needs jpeglib.h.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "celrast/error.h"

namespace celrast {
namespace {

/// libjpeg only warns of damage, and makes up the pixels that it lacks. This looks at every warning, so that a harmless
/// one cannot hide one that matters.
class JpegDecoder {
 public:
  explicit JpegDecoder(std::string_view bytes) : bytes_(bytes) {
    state_.err = jpeg_std_error(&errors_);
    state_.client_data = this;
    errors_.error_exit = stop;
    errors_.emit_message = judge_message;
    progress_.progress_monitor = limit_scans;
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&state_); }

  /// Returns false on failure. libjpeg leaves by longjmp, so neither of these two may hold what has a destructor.
  bool read_header(JpegHeader& header) {
    if (setjmp(exit_) != 0) {
      return false;
    }
    jpeg_create_decompress(&state_);
    state_.progress = &progress_;
    jpeg_mem_src(&state_, reinterpret_cast<const unsigned char*>(bytes_.data()), bytes_.size());
    jpeg_read_header(&state_, TRUE);
    header = {static_cast<int>(state_.image_width), static_cast<int>(state_.image_height),
              state_.out_color_space == JCS_CMYK};
    return true;
  }

  bool read_pixels(std::span<std::uint8_t> rgba) {
    if (setjmp(exit_) != 0) {
      return false;
    }
    state_.out_color_space = state_.out_color_space == JCS_CMYK ? JCS_CMYK : JCS_EXT_RGBA;
    // The accurate transform is in integers, and gives the same result with and without SIMD.
    state_.dct_method = JDCT_ISLOW;
    jpeg_start_decompress(&state_);
    while (state_.output_scanline < state_.output_height) {
      JSAMPROW row = &rgba[std::size_t{4} * state_.output_width * state_.output_scanline];
      jpeg_read_scanlines(&state_, &row, 1);
    }
    return !ended_early_ || has_every_scan();
  }

  std::string failure() const {
    return ended_early_ || ran_out_ ? "the picture is cut short"
                                    : "the picture cannot be decoded: " + std::string(reason_.data());
  }

 private:
  static JpegDecoder& owner(j_common_ptr state) { return *static_cast<JpegDecoder*>(state->client_data); }

  [[noreturn]] static void stop(j_common_ptr state) {
    state->err->format_message(state, owner(state).reason_.data());
    std::longjmp(owner(state).exit_, 1);
  }

  /// Many cameras and exporters leave padding between segments, label a file oddly, or leave out its end marker.
  static void judge_message(j_common_ptr state, int level) {
    const int code = state->err->msg_code;
    if (level >= 0) {
      return;
    }
    owner(state).ended_early_ = owner(state).ended_early_ || code == JWRN_JPEG_EOF;
    owner(state).ran_out_ = code == JWRN_HIT_MARKER;
    if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC ||
        code == JWRN_ARITH_BAD_CODE) {
      stop(state);
    }
  }

  /// A small file of very many scans would take minutes.
  static void limit_scans(j_common_ptr state) {
    constexpr int kMostScans = 500;
    JpegDecoder& decoder = owner(state);
    if (decoder.state_.input_scan_number > kMostScans) {
      std::snprintf(decoder.reason_.data(), decoder.reason_.size(), "it has more than %d scans", kMostScans);
      std::longjmp(decoder.exit_, 1);
    }
  }

  /// A file that is cut between two scans gives no other sign of it. Nor does the arithmetic decoder give any.
  bool has_every_scan() const {
    for (int component = 0; component < state_.num_components; ++component) {
      if (state_.arith_code != FALSE || state_.comp_info[component].quant_table == nullptr) {
        return false;
      }
      for (int i = 0; state_.coef_bits != nullptr && i < DCTSIZE2; ++i) {
        if (state_.coef_bits[component][i] != 0) {
          return false;
        }
      }
    }
    return true;
  }

  std::string_view bytes_;
  jpeg_decompress_struct state_{};
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf exit_{};
  std::array<char, JMSG_LENGTH_MAX> reason_{};
  bool ended_early_ = false;  ///< The file has no end marker.
  bool ran_out_ = false;      ///< A scan has fewer bits than its pixels need.
};

/// Adobe's programs, which write nearly all such files, store 255 for no ink.
void cmyk_to_rgba(std::span<std::uint8_t> pixels) {
  for (std::size_t i = 0; i < pixels.size(); i += 4) {
    for (std::size_t channel = 0; channel < 3; ++channel) {
      pixels[i + channel] = static_cast<std::uint8_t>((pixels[i + channel] * pixels[i + 3] + 127) / 255);
    }
    pixels[i + 3] = 255;
  }
}

}  // namespace

std::optional<JpegHeader> read_jpeg_header(std::string_view bytes) {
  JpegHeader header;
  return bytes.starts_with("\xFF\xD8") && JpegDecoder(bytes).read_header(header) ? std::optional(header) : std::nullopt;
}

void decode_jpeg(std::string_view bytes, const JpegHeader& header, std::span<std::uint8_t> rgba) {
  JpegDecoder decoder(bytes);
  if (JpegHeader again; !decoder.read_header(again) || !decoder.read_pixels(rgba)) {
    throw Error(decoder.failure());
  }
  if (header.cmyk) {
    cmyk_to_rgba(rgba);
  }
}

}  // namespace celrast
