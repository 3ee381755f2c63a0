//! Answers many questions about disjoint classes together, for most pairs that a glance cannot part do share an
//! instance. One common instance of a group and the guests settles the group for the host and for each guest. Where
//! there is none, smaller blocks follow.

use pincer_owl::{ClassId, Terms};

use super::Hybrid;
use super::blocks::Blocks;
use super::queries::{Verdict, judge_emptiness};
use super::search::Search;
use crate::saturation::{Graph, Strategy};
use crate::{NodeId, Result};

impl Hybrid {
    /// Settles open nodes that share an instance with the host.
    pub(super) fn meet_in_groups(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        host: NodeId,
        search: &mut Search,
        strategy: &Strategy,
    ) -> Result<()> {
        let tuning = self.tuning;
        let mut blocks = self.answers.overlaps.blocks.take().unwrap_or_else(|| Blocks::of(search.taxonomy));
        let sizes = std::iter::successors(Some(tuning.largest_block), |size| Some(size / tuning.block_divisor));
        for size in sizes.take_while(|&size| size > 1) {
            let members = blocks.members(host, search, size);
            if members.is_empty() || size >= blocks.too_large {
                continue;
            }
            let guests = blocks.guests(host, size).filter(|&guest| !self.answers.overlaps.is_answered(guest));
            let party: Vec<NodeId> = std::iter::once(host).chain(guests).collect();
            let groups = blocks.gather(graph, search, [&members, &party], size)?;
            let classes: Vec<Vec<ClassId>> = groups.iter().map(|nodes| search.leaders(nodes)).collect();
            let Some(do_meet) = self.try_groups(terms, graph, &classes, strategy)? else {
                blocks.too_large = size;
                break;
            };
            for (nodes, do_meet) in groups.iter().zip(do_meet) {
                if do_meet {
                    search.settle_all(nodes, std::iter::repeat(Verdict::No));
                    self.answers.overlaps.note_meeting(search.taxonomy, nodes);
                } else {
                    blocks.note_failure(host, nodes[0], size);
                }
            }
        }
        let left = search.lowest_open();
        if left.len() <= tuning.most_left && !blocks.loners[host.index()] {
            blocks.note_left(&left, tuning.most_times_left);
        }
        self.answers.overlaps.blocks = Some(blocks);
        Ok(())
    }

    /// For each group, whether a common instance was found. A group can be much harder than its members, so this has
    /// an allowance; `None` if the saturation used that up.
    fn try_groups(
        &mut self,
        terms: &Terms,
        graph: &mut Graph,
        groups: &[Vec<ClassId>],
        strategy: &Strategy,
    ) -> Result<Option<Vec<bool>>> {
        let (meter, mut graph) = (graph.meter(), graph.checkpoint());
        let keys = groups.iter().map(|classes| graph.atoms_of(classes)).collect();
        let Some(contexts) = meter.turn(self.tuning.most_work_for_groups, || graph.saturate_together(keys))? else {
            return Ok(None);
        };
        let verdicts = judge_emptiness(&mut graph, &contexts, strategy.clone())?;
        let decide = |(classes, verdict): (&Vec<ClassId>, Verdict)| match &mut self.answers.tableau {
            Some(tableau) if verdict == Verdict::Open => {
                let (lists, allowance) = (std::slice::from_ref(classes), classes.len() * self.tuning.work_per_member);
                let met = tableau.meter().turn(allowance, || tableau.have_common_instances(terms, lists))?;
                Ok(met.is_some_and(|met| met[0]))
            }
            _ => Ok(verdict == Verdict::No),
        };
        groups.iter().zip(verdicts).map(decide).collect::<Result<_>>().map(Some)
    }
}
