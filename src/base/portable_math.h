// Functions that libm also has, from plain arithmetic. libm's last bit varies with its version and with the processor,
// and one bit in a matrix can move a pixel, so whatever can reach a picture uses these. Relative error: about 1e-14.
#pragma once

namespace celrast::portable {

/// Exact at multiples of 90 degrees.
double sin_degrees(double degrees);
double cos_degrees(double degrees);
double tan_degrees(double degrees);
/// From -180 to 180; 0 for (0, 0).
double atan2_degrees(double y, double x);

double log2(double x);
double exp2(double x);
/// max(x, 0) to the power y, with x^0 = 1.
double pow(double x, double y);

/// The sRGB curve, continued above 1.
double srgb_decode(double encoded);
double srgb_encode(double linear);

}  // namespace celrast::portable
