#include "inference/shared/images.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "inference/shared/lengths.hpp"
#include "inference/shared/sparse_marks.hpp"

namespace cornerstat::detail {
namespace {

std::vector<std::size_t> distinct_labels(std::span<const std::size_t> labels) {
  std::set<std::size_t> found;
  for (const std::size_t label : labels) {
    if (found.insert(label).second && found.size() > max_pair_labels) {
      throw InputError(fmt::format(
          "there are more than {} labels, which is the limit for pairs; join the rare ones",
          max_pair_labels));
    }
  }
  return {found.begin(), found.end()};
}

Against settled(const PairsOptions& options, std::size_t labels) {
  const bool is_window =
      options.against == Against::window || (options.against == Against::automatic && labels == 2);
  if (labels > 0 && is_window && options.window.estimated() && options.windows.empty()) {
    throw MissingWindowError(fmt::format(
        "{} compared with the window, which must be given: in a box that they do not fill, any two "
        "seem to lie together",
        labels == 2 ? "two labels can only be" : "the labels are to be"));
  }
  if (!is_window && labels == 2) {
    throw InputError("two labels leave no others to compare with; compare them with the window");
  }
  return is_window ? Against::window : Against::others;
}

/// Both ends make their image from the task's numbers, so where it is measured changes no bit.
std::vector<ImageSum> measured(ImageMeasure measure, const Numbers& task, const Null& null,
                               Work work) {
  const std::vector<double>& coordinates = task("coordinates");
  const auto points =
      PointsView::row_major(coordinates.data(), coordinates.size() / null.dim(), null.dim());
  const Lengths lengths(null, {task("settings").at(0) != 0, task("unit_lengths")});
  Matrix design(points.size(), task("design").size() / points.size());
  design.values = task("design");
  return measure.of({.null = null,
                     .fading = {lengths.sides(), task("scales")},
                     .is_against_window = task("settings").at(1) != 0,
                     .points = null.frame().to_unit_cube(points, work.part(0)),
                     .labels = {task("codes").begin(), task("codes").end()},
                     .counts = {task("counts").begin(), task("counts").end()},
                     .values = marks_in(task, true),
                     .design = std::move(design)},
                    work);
}

constexpr std::array image_sum_fields{&ImageSum::observed, &ImageSum::expected, &ImageSum::variance,
                                      &ImageSum::third, &ImageSum::wider_variance};

}  // namespace

Images::Images(PointsView points, std::span<const std::size_t> labels,
               std::span<const std::size_t> numbers, const PairsOptions& options, Work work,
               bool have_values)
    : points_(points),
      labels_(labels),
      options_(options),
      whole_(points, options.window, work),
      distinct_(distinct_labels(labels)),
      against_(settled(options, distinct_.size())),
      rests_on_window_(labels.empty() ? !have_values : against_ == Against::window) {
  for (const std::size_t size : {labels.size(), numbers.size(), options.within.size()}) {
    check_label_count(size == 0 ? points.size() : size, points.size());
  }
  if (!options.windows.empty() &&
      (options.within.empty() || std::ranges::max(options.within) >= options.windows.size())) {
    throw InputError("an image is past the last window; give a window for each number from 0");
  }
  std::map<std::size_t, Entry> by_number;
  for (std::size_t i = 0; i < points.size(); ++i) {
    by_number[numbers.empty() ? 0 : numbers[i]].points.push_back(i);
  }
  by_number.erase(left_out);
  for (auto& [number, entry] : by_number) {
    entries_.push_back(std::move(entry));
  }
  refuse_flat_images();
  if (options.windows.empty() && !options.window.estimated()) {
    shared_null_ = null_of(whole_, work);
  }
  work.parallel_for(entries_.size(), [&](std::size_t g) { survey(entries_[g], work); });

  const Lengths lengths(*null_of({whole_.box(), points.dim(), 0}, work), options.metric);
  scales_ = lengths.fading_at(options.scales).scales;
  if (scales_.empty()) {
    std::vector<double> spacings;
    for (const Entry& entry : entries_) {
      if (entry.points.size() > 1) {
        spacings.push_back(entry.spacing);
      }
    }
    if (spacings.empty()) {
      throw InputError("every point is alone in its image; give larger images");
    }
    const double median = median_of(spacings);
    scales_ = {4 * median, 2 * median, median, median / 2};
  }
}

void Images::survey(Entry& entry, Work work) const {
  std::ranges::sort(entry.points, [this](std::size_t a, std::size_t b) {
    std::size_t k = 0;
    while (k < points_.dim() && points_(a, k) == points_(b, k)) {
      ++k;
    }
    return k < points_.dim() ? points_(a, k) < points_(b, k) : a < b;
  });
  std::vector<std::size_t> counts(distinct_.size());
  for (std::size_t j = 0; !labels_.empty() && j < entry.points.size(); ++j) {
    ++counts[std::ranges::lower_bound(distinct_, labels_[entry.points[j]]) - distinct_.begin()];
  }
  for (std::size_t label = 0; label < counts.size(); ++label) {
    if (counts[label] > 0) {
      entry.labels.push_back(label);
      entry.counts.push_back(counts[label]);
    }
  }
  const Points own = points_of(entry);
  const Lengths lengths(*null_for(entry, own, work), options_.metric);
  entry.spacing = lengths.spacing(own.size());
  if (rests_on_window_ && given_window(entry).estimated()) {
    // Given those on its faces, the other random points are exactly uniform in their box. Kept in,
    // they bias every image alike, which many small images turn into a finding.
    std::set<std::size_t> faces;
    bool is_flat = false;
    for (std::size_t k = 0; k < own.dim(); ++k) {
      std::vector<double> axis(own.size());
      std::ranges::transform(entry.points, axis.begin(),
                             [&](std::size_t i) { return points_(i, k); });
      const auto [least, most] = std::ranges::minmax_element(axis);
      faces.insert({static_cast<std::size_t>(least - axis.begin()),
                    static_cast<std::size_t>(most - axis.begin())});
      is_flat |= *least == *most;
    }
    entry.bounding.assign(faces.begin(), faces.end());
    entry.reach = is_flat || own.size() < faces.size() + 2
                      ? 0
                      : std::reduce(lengths.sides().begin(), lengths.sides().end());
  }
  work.advance(0);
}

Points Images::points_of(const Entry& entry) const {
  std::vector<double> coordinates;
  coordinates.reserve(entry.points.size() * points_.dim());
  for (const std::size_t i : entry.points) {
    for (std::size_t k = 0; k < points_.dim(); ++k) {
      coordinates.push_back(points_(i, k));
    }
  }
  return {points_.dim(), std::move(coordinates)};
}

const Window& Images::given_window(const Entry& entry) const {
  return options_.windows.empty() ? options_.window
                                  : options_.windows[options_.within[entry.points[0]]];
}

Window Images::window_of(const Entry& entry, PointsView own) const {
  const Window& given = given_window(entry);
  if (!given.estimated()) {
    return given;
  }
  WindowSummary bounds = bounds_of(own);
  for (std::size_t k = 0; k < own.dim(); ++k) {
    // Nothing is set against such a box, so any range serves.
    if (bounds.lower[k] == bounds.upper[k]) {
      bounds.lower[k] = whole_.box().lower()[k];
      bounds.upper[k] = whole_.box().upper()[k];
    }
  }
  return Box(bounds.lower, bounds.upper);
}

std::shared_ptr<const Null> Images::null_for(const Entry& entry, PointsView own, Work work) const {
  try {
    return shared_null_ ? shared_null_ : null_of({own, window_of(entry, own), work}, work);
  } catch (const PointError& error) {
    throw InputError(fmt::format("point {} is outside the window of its image",
                                 entry.points[error.fault().point] + 1));
  }
}

WindowSummary Images::window() const { return whole_.summary(); }

std::vector<std::size_t> Images::positions() const {
  std::vector<std::size_t> found(points_.size(), left_out);
  std::size_t next = 0;
  for (const Entry& entry : entries_) {
    std::ranges::for_each(entry.points, [&](std::size_t i) { found[i] = next++; });
  }
  std::ranges::for_each(found, [&](std::size_t& own) { own = own == left_out ? next++ : own; });
  return found;
}

/// `start` is the position of the image's first point.
Parcel Images::task_for(std::size_t image, std::size_t start, ImageValues values) const {
  const Entry& entry = entries_[image];
  std::vector<Mark> parts(values.columns.size());
  std::ranges::transform(values.columns, parts.begin(), [&](const Mark& mark) {
    return part_of(mark, start, entry.points.size());
  });
  std::vector<double> codes;
  std::vector<double> counts(entry.counts.size());
  std::vector<double> coordinates;
  for (std::size_t j = 0; j < entry.points.size(); ++j) {
    if (std::ranges::binary_search(entry.bounding, j)) {
      continue;
    }
    for (std::size_t k = 0; k < points_.dim(); ++k) {
      coordinates.push_back(points_(entry.points[j], k));
    }
    if (!labels_.empty()) {
      const auto code =
          std::ranges::lower_bound(entry.labels, labels_[entry.points[j]], {},
                                   [this](std::size_t label) { return distinct_[label]; }) -
          entry.labels.begin();
      codes.push_back(real(code));
      ++counts[code];
    }
  }
  const Box bounds = window_of(entry, points_of(entry)).box().value();
  Parcel task = parcel_of(parts);
  task.insert(task.end(),
              {{"counts", std::move(counts)},
               {"lower", bounds.lower()},
               {"upper", bounds.upper()},
               {"scales", scales_},
               {"unit_lengths", options_.metric.unit_lengths},
               {"settings",
                {options_.metric.relative ? 1.0 : 0.0, against_ == Against::window ? 1.0 : 0.0}}});
  task.emplace_back("design", values.nuisances != nullptr
                                  ? values.nuisances->design_at(entry.points).values
                                  : std::vector<double>());
  task.emplace_back("codes", std::move(codes));
  task.emplace_back("coordinates", std::move(coordinates));
  return task;
}

void Images::measure(
    ImageMeasure measure, ImageValues values, Remote* remote, Work work,
    const std::function<void(std::size_t, std::span<const ImageSum>)>& receive) const {
  std::vector<std::size_t> starts{0};
  std::vector<std::size_t> kept;
  for (const Entry& entry : entries_) {
    if (!is_too_small(entry)) {
      kept.push_back(starts.size() - 1);
    }
    starts.push_back(starts.back() + entry.points.size());
  }
  // Results wait for their turn, so only some tens of megabytes of them are made at a time.
  const std::size_t items = 1 + distinct_.size() * distinct_.size() + values.columns.size();
  const std::size_t batch = std::max<std::size_t>(8, 2'000'000 / (items * scales_.size()));
  for (std::size_t first = 0; first < kept.size(); first += batch) {
    std::vector<std::vector<ImageSum>> found(std::min(batch, kept.size() - first));
    std::vector<Parcel> tasks(remote != nullptr ? found.size() : 0);
    work.parallel_for(found.size(), [&](std::size_t k) {
      const Entry& entry = entries_[kept[first + k]];
      Parcel task = task_for(kept[first + k], starts[kept[first + k]], values);
      if (remote != nullptr) {
        tasks[k] = std::move(task);
        return;
      }
      const auto numbers = [&task](std::string_view name) -> const std::vector<double>& {
        return std::ranges::find(task, name, &Parcel::value_type::first)->second;
      };
      found[k] = measured(measure, numbers, *null_for(entry, points_of(entry), work.part(0)),
                          work.part(real(entry.points.size()) / real(points_.size())));
    });
    const auto results = remote != nullptr ? remote->run(measure.operation, std::move(tasks), {})
                                           : std::vector<std::vector<double>>();
    for (std::size_t k = 0; k < found.size(); ++k) {
      for (std::size_t j = 0; remote != nullptr && j < results[k].size(); ++j) {
        found[k].resize(j / image_sum_fields.size() + 1);
        found[k].back().*image_sum_fields[j % image_sum_fields.size()] = results[k][j];
      }
      receive(kept[first + k], found[k]);
    }
  }
}

std::vector<double> run_image_task(ImageMeasure measure, const Numbers& task, const Window& window,
                                   Work work) {
  const Box bounds(task("lower"), task("upper"));
  const auto null = null_of({window.estimated() ? bounds : window, bounds.dim(), 0}, work.part(0));
  std::vector<double> numbers;
  for (const ImageSum& sum : measured(measure, task, *null, work)) {
    std::ranges::for_each(image_sum_fields, [&](auto field) { numbers.push_back(sum.*field); });
  }
  return numbers;
}

}  // namespace cornerstat::detail
