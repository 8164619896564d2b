"""What each candidate contributed to a fusion, as figures and as maps."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.maps import Map
from gamutfusion.files.previews import Recorded, RecordedSimilarities, resize_map
from gamutfusion.mapping.fusion.report import CandidateReport


@dataclass(frozen=True)
class Contributions:
    names: list[str]
    similarity: RecordedSimilarities
    weights: Recorded
    method_maps: Mapping[str, Map] = field(default_factory=dict)

    def reports(self) -> dict[str, CandidateReport]:
        return {
            name: CandidateReport(score=self.similarity.mean(name), share=self.weights.mean(name))
            for name in self.names
        }

    def maps(self, shape: tuple[int, ...]) -> dict[str, Map]:
        """The maps at the size of `shape`, so that they can be laid over the proof."""
        maps = {f"weight_{name}": self.weights.map(name, "The weight") for name in self.names}
        maps |= {f"similarity_{name}": self.similarity.map(name, "The similarity") for name in self.names}
        maps |= {"index": self.similarity.index_map(), **self.method_maps}
        return dict(zip(maps, in_parallel(lambda grey: resize_map(grey, shape), maps.values()), strict=True))
