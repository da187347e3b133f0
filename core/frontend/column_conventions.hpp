#pragma once

#include <array>
#include <string_view>

// Every convention for the names of columns that is known. Names are compared as lower-case words,
// split at punctuation, capitals and digits.
namespace cornerstat::frontend::conventions {

inline constexpr std::string_view x_words = " x easting eastings east ";
inline constexpr std::string_view y_words = " y northing northings north ";
inline constexpr std::string_view longitude_words = " lon long lng longitude ";
inline constexpr std::string_view latitude_words = " lat latitude ";

/// Beside an axis, they leave no doubt that it is a position.
inline constexpr std::string_view position_words =
    " pos position centroid centre center coord coords coordinate coordinates loc location point "
    "pt global local utm map grid geo geom geometry decimal gps wgs cell spot centr axis ";

/// A position in the whole specimen. A plain x beside it is one within a field of view.
inline constexpr std::string_view whole_specimen_words = " global absolute stitched mosaic ";

/// Perhaps the same, and perhaps only the place of the field of view itself.
inline constexpr std::string_view larger_frame_words =
    " stage slide world abs tissue specimen whole full ";

/// Beside an axis, they make it something other than a position.
inline constexpr std::string_view measurement_words =
    " sigma sd std stdev stddev se var variance err error precision uncertainty accuracy crlb "
    "width height length size diameter radius area extent range min max v vel velocity speed acc "
    "accel acceleration force momentum drift shift offset delta d diff scale res resolution normal "
    "n grad gradient angle rot rotation psf fwhm feret id index count dim dims slice bbox ";

inline constexpr std::string_view microscope_units = " um nm \u00b5m \u03bcm micron microns ";
inline constexpr std::string_view other_units =
    " m km cm mm px pix pixel pixels meter meters metre metres ft feet in deg degree degrees dd "
    "\u00b0 au ";

inline constexpr std::string_view first_words_of_an_index = " unnamed row rownames ";
inline constexpr std::string_view last_words_of_an_index =
    " id idx index fid objectid no nr number ";

/// Before 1, 2, ..., they name coordinates in a table that holds nothing else.
inline constexpr std::string_view plain_stems = " col column field dim var pc umap ";
/// Before 0, 1, ... or 1, 2, ..., they name coordinates in any table.
inline constexpr std::string_view position_stems =
    " centroid centre center coord coords coordinate pos position axis spatial ";

/// Before 0, 1, ..., they number an array's axes, so that the rows of a picture come first.
inline constexpr std::string_view array_stems = " centroid axis bbox ";

/// A column that says which image a row is from has one of the first, and otherwise only the
/// second.
inline constexpr std::string_view image_words =
    " image img imageid imagenumber file filename slide slice section scene series fov field tile "
    "well roi core sample specimen replicate plot quadrat library biopsy patient donor subject "
    "mouse imagename sampleid slideid libraryid patientid ";
inline constexpr std::string_view words_beside_image =
    " id idx index no nr num number name label tag metadata location path of view ";
inline constexpr std::string_view image_extensions =
    " tif tiff png jpg jpeg svs ndpi czi nd2 lif lsm vsi scn mrxs qptiff ims ";

enum class Meaning {
  point,
  point_in_doubt,
  direction_in_the_sky,
  corners,          ///< A box: its lower corner, then its upper.
  corner_and_size,  ///< A box: its lower corner, then its sides.
};

struct NameSet {
  std::string_view names;  ///< Each without its punctuation and units.
  Meaning meaning = Meaning::point;
  std::string_view optional_z{};
};

/// What the name of a box's side may start with.
inline constexpr auto box_prefixes =
    std::to_array<std::string_view>({"", "box", "bbox", "boundingbox", "areashapeboundingbox"});

/// Sets of names that the words above do not explain. The first that a table has is used.
inline constexpr auto name_sets = std::to_array<NameSet>({
    {"ximage yimage"},  // Source Extractor
    {"xwinimage ywinimage"},
    {"xm ym", Meaning::point, "zm"},  // ImageJ's centre of mass
    {"gx gy", Meaning::point, "gz"},  // ForestGEO
    {"px py", Meaning::point_in_doubt, "pz"},
    {"xc yc", Meaning::point_in_doubt, "zc"},
    {"xcor ycor", Meaning::point, "zcor"},  // NetLogo
    {"utme utmn"},
    {"pxlcolinfullres pxlrowinfullres"},  // Visium
    {"imagecol imagerow"},
    {"sdimx sdimy", Meaning::point, "sdimz"},  // Giotto
    {"ra dec", Meaning::direction_in_the_sky},
    {"raj2000 dej2000", Meaning::direction_in_the_sky},
    {"raj2000 decj2000", Meaning::direction_in_the_sky},
    {"raicrs deicrs", Meaning::direction_in_the_sky},
    {"radeg decdeg", Meaning::direction_in_the_sky},
    {"radeg dedeg", Meaning::direction_in_the_sky},
    {"alphaj2000 deltaj2000", Meaning::direction_in_the_sky},
    {"rightascension declination", Meaning::direction_in_the_sky},
    {"glon glat", Meaning::direction_in_the_sky},
    {"xmin ymin zmin xmax ymax zmax", Meaning::corners},
    {"xmin ymin xmax ymax", Meaning::corners},
    {"minx miny minz maxx maxy maxz", Meaning::corners},
    {"minx miny maxx maxy", Meaning::corners},
    {"minimumx minimumy maximumx maximumy", Meaning::corners},
    {"left top right bottom", Meaning::corners},
    {"mincol minrow maxcol maxrow", Meaning::corners},
    {"bbox0 bbox1 bbox2 bbox3 bbox4 bbox5", Meaning::corners},  // scikit-image
    {"bbox0 bbox1 bbox2 bbox3", Meaning::corners},
    {"bx by width height", Meaning::corner_and_size},  // ImageJ
    {"left top width height", Meaning::corner_and_size},
    {"xmin ymin width height", Meaning::corner_and_size},
    {"bboxx bboxy width height", Meaning::corner_and_size},
    {"bboxx bboxy w h", Meaning::corner_and_size},
});

}  // namespace cornerstat::frontend::conventions
