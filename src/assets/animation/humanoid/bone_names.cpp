// A bone's name is read as a prefix, a side and a term: "mixamorig:LeftForeArm" is "mixamorig", left and "forearm".
// Numbers are ignored, since conventions count from different starts and some exporters append their own. The bones
// of a spine or a finger are told apart by their order in the tree.
#include "assets/animation/humanoid/bone_names.h"

#include <algorithm>
#include <map>

#include "assets/model/node_tree.h"
#include "base/text.h"

namespace celrast {
namespace {

using BoneWords = std::vector<std::string>;

/// The terms for one bone or chain, the surest first. An ambiguous term is listed for each bone that it can mean, and
/// a node goes to the first of these rules that wants it.
struct BoneRule {
  HumanBone bone;
  std::string_view terms;
};

constexpr auto kBoneRules = std::to_array<BoneRule>({
    {bone::kHips, "hips hip pelvis"},
    {bone::kSpine,
     "spine chest upperchest abdomen ab lowerback torso waist abdomenlower abdomenupper chestlower chestupper"},
    {bone::kNeck, "neck necklower necktwist"},
    {bone::kHead, "head"},
    {bone::kJaw, "jaw"},
    {bone::kEye, "eye faceeye"},
    {bone::kUpperLeg, "upperleg upleg thigh thighbend legupper femur hip leg"},
    {bone::kLowerLeg, "lowerleg lowleg calf shin leglower tibia knee leg"},
    {bone::kFoot, "foot ankle"},
    {bone::kToes, "toebase toes toe ball"},
    {bone::kUpperArm, "upperarm uparm armupper humerus arm shldr shldrbend shoulder"},
    {bone::kShoulder, "shoulder clavicle collar"},
    {bone::kLowerArm, "lowerarm lowarm forearm forearmbend armlower radius elbow arm"},
    {bone::kHand, "hand wrist palm"},
    {bone::kThumb, "thumb handthumb thumbmetacarpal"},
    {bone::kIndex, "index handindex findex indexfinger"},
    {bone::kMiddle, "middle handmiddle fmiddle middlefinger mid"},
    {bone::kRing, "ring handring fring ringfinger"},
    {bone::kLittle, "little pinky handpinky fpinky pinkyfinger littlefinger"},
});

/// Words that say nothing of which bone it is.
constexpr std::array<std::string_view, 8> kFillerWords{"joint",    "jnt",          "bone",   "bind",
                                                       "proximal", "intermediate", "distal", "c"};

/// Runs of letters in lower case, cut also where camelCase starts a word.
BoneWords split_into_words(std::string_view name) {
  const auto is_upper = [&](std::size_t i) { return i < name.size() && name[i] >= 'A' && name[i] <= 'Z'; };
  const auto is_lower = [&](std::size_t i) { return i < name.size() && name[i] >= 'a' && name[i] <= 'z'; };
  BoneWords words;
  for (std::size_t start = 0, end = 0; start < name.size(); start = std::max(end, start + 1)) {
    for (end = start; is_upper(end) && (end == start || !is_lower(end + 1));) {
      ++end;
    }
    while (is_lower(end)) {
      ++end;
    }
    if (end > start) {
      words.push_back(lower_case(name.substr(start, end - start)));
    }
  }
  return words;
}

/// Takes the side out of the words: bone::kLeft, bone::kRight or none.
std::optional<std::size_t> take_side(BoneWords& words) {
  for (std::size_t i = words.size(); i-- > 0;) {
    std::string& word = words[i];
    for (const auto& [spelling, side] :
         {std::pair(std::string_view("left"), bone::kLeft), std::pair(std::string_view("right"), bone::kRight)}) {
      if (word.starts_with(spelling) || word == spelling.substr(0, 1)) {
        word.erase(0, spelling.size());
        return side;
      }
    }
  }
  return std::nullopt;
}

bool is_bone_term(const std::string& term) {
  static const BoneWords terms = [] {
    BoneWords all;
    for (const BoneRule& rule : kBoneRules) {
      const BoneWords some = split_into_words(rule.terms);
      all.insert(all.end(), some.begin(), some.end());
    }
    std::ranges::sort(all);
    return all;
  }();
  return std::ranges::binary_search(terms, term);
}

/// The nodes whose names have one prefix, by side and term, each list in the tree's order.
using NamedBones = std::map<std::pair<std::optional<std::size_t>, std::string>, std::vector<std::size_t>>;

std::map<std::string, NamedBones> sort_by_prefix(const Model& model) {
  constexpr std::size_t kLongestName = 256;
  std::map<std::string, NamedBones> groups;
  for (std::size_t node = 0; node < model.nodes.size(); ++node) {
    const std::string_view name = model.nodes[node].name;
    if (name.size() > kLongestName || model.nodes[node].skin) {
      continue;
    }
    BoneWords words = split_into_words(name);
    const std::optional<std::size_t> side = take_side(words);
    std::string letters;
    std::vector<std::size_t> starts;
    for (const std::string& word : words) {
      if (std::ranges::find(kFillerWords, word) == kFillerWords.end()) {
        starts.push_back(letters.size());
        letters += word;
      }
    }
    // The longest ending that is a term: "upperarm", and not "arm" after the prefix "upper".
    const auto start = std::ranges::find_if(starts, [&](std::size_t at) { return is_bone_term(letters.substr(at)); });
    if (start != starts.end()) {
      groups[letters.substr(0, *start)][{side, letters.substr(*start)}].push_back(node);
    }
  }
  return groups;
}

void assign_spine(std::vector<std::size_t> chain, HumanNodes& nodes) {
  // Rigify calls everything from the hips to the head a spine: the hips, three of the back, two of the neck, the head.
  if (!nodes[bone::kHips] && !chain.empty()) {
    nodes[bone::kHips] = chain.front();
    chain.erase(chain.begin());
  }
  if (!nodes[bone::kHead] && chain.size() >= 5) {
    nodes[bone::kHead] = chain.back();
    nodes[bone::kNeck] = chain[3];
    chain.resize(3);
  }
  if (!chain.empty()) {
    nodes[bone::kSpine] = chain.front();
  }
  if (chain.size() >= 2) {
    nodes[bone::kChest] = chain[chain.size() / 2];
  }
  if (chain.size() >= 3) {
    nodes[bone::kUpperChest] = chain.back();
  }
}

HumanNodes assign_bones(NamedBones named) {
  HumanNodes nodes;
  std::vector<std::size_t> spine;
  for (const BoneRule& rule : kBoneRules) {
    const bool sided = rule.bone >= bone::kEye;
    const bool is_chain = rule.bone == bone::kSpine || rule.bone >= bone::kThumb;
    for (const std::size_t side : std::span(bone::kSides).first(sided ? 2 : 1)) {
      std::vector<std::size_t> found;
      for (const std::string& term : split_into_words(rule.terms)) {
        std::vector<std::size_t>& unused = named[{sided ? std::optional(side) : std::nullopt, term}];
        while (!unused.empty() && (is_chain || found.empty())) {
          found.push_back(unused.front());
          unused.erase(unused.begin());
        }
      }
      std::ranges::sort(found);
      if (rule.bone == bone::kSpine) {
        spine = found;
        continue;
      }
      // A short thumb lacks the bone in the palm, and a short finger the one at its tip.
      const std::size_t skipped = rule.bone == bone::kThumb && found.size() < 3 ? 1 : 0;
      for (std::size_t i = 0; i < std::min<std::size_t>(found.size(), 3); ++i) {
        nodes[rule.bone + side + skipped + i] = found[i];
      }
    }
  }
  assign_spine(spine, nodes);
  return nodes;
}

}  // namespace

HumanNodes guess_human_nodes(const Model& model) {
  const std::vector<bool> is_joint = skin_joint_flags(model);
  // A rig may hold several skeletons, as Rigify's does for its controls. The fullest one that moves the skin is taken.
  HumanNodes best;
  std::size_t best_score = 0;
  for (auto& [prefix, named] : sort_by_prefix(model)) {
    if (named.size() < 4) {
      continue;
    }
    const HumanNodes nodes = assign_bones(std::move(named));
    std::size_t score = 0;
    for (const std::optional<std::size_t>& node : nodes) {
      score += !node ? 0 : (is_joint[*node] ? 4 : 1) * (prefix == "def" ? 2 : 1);
    }
    if (score > best_score) {
      best_score = score;
      best = nodes;
    }
  }
  return best;
}

}  // namespace celrast
