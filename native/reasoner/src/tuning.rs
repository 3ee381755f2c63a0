//! Every threshold and optimisation of the two engines, with its reason. No answer depends on any of them.
//!
//! Each line gives the value that ships, and then values that make a small input take the rare paths. The random tests
//! draw from both.

macro_rules! tuning {
    ($($(#[$reason:meta])* $name:ident: $kind:ty = $shipped:expr, [$($other:expr),*];)*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct Tuning {
            $($(#[$reason])* pub(crate) $name: $kind,)*
        }

        impl Tuning {
            pub(crate) const SHIPPED: Self = Self { $($name: $shipped,)* };

            /// One seed in four gives the shipped tuning.
            #[cfg(test)]
            pub(crate) fn drawn(seed: u64) -> Self {
                let mut random = fastrand::Rng::with_seed(seed);
                if random.u8(..4) == 0 {
                    return Self::SHIPPED;
                }
                Self { $($name: random.choice([$shipped, $($other),*]).unwrap_or($shipped),)* }
            }
        }
    };
}

tuning! {
    // The normal form

    /// More equivalent names than this share one atom. An edit that parts them builds the saturation anew.
    most_synonyms: usize = 16, [1];

    // The saturation's rules

    /// Waking other threads pays only after so many runs,
    runs_before_sharing: usize = 512, [24, 0];
    /// and with so many contexts queued.
    least_shared: usize = 32, [3];
    /// For more classes than this the fillers are saturated first. Most other contexts then run only once.
    fillers_first_above: usize = 256, [0];
    /// A repeated link is harmless, so a new one is compared with only so many of the latest.
    most_links_compared: usize = 128, [1];
    /// Keys are sets, so there can be exponentially many. The saturation, and again what is on top of a checkpoint, may
    /// have so many contexts,
    spare_contexts: usize = 20_000, [4];
    /// and so many more for each atom. Then links are truncated.
    contexts_per_atom: usize = 32, [0];
    /// A filler may have so many keys even then, so that one part of an ontology cannot use up another's,
    free_keys: usize = 64, [0];
    /// and never more than this, so that a large ontology does not let a small part run long.
    most_keys: usize = 16_384, [1];

    // Conditions

    /// Each walk collects another set of the atoms that travel along paths. With fewer of them than this, keys cost
    /// less than conditions: up to 400 on the test ontologies, and keys first explode at 430.
    least_travelling: usize = 300, [0, 0, 0];
    /// The same holds if more of the fillers than this are told to reach an individual.
    most_percent_reaching_individuals: usize = 50, [100, 100, 100];
    /// Any other pushed atom nearly always matters to the successor, and goes into its key at once.
    defers_all: bool = false, [true];
    /// A fact is dropped beside one with more general conditions.
    orders_hypotheses: bool = true, [false];
    /// A range is sought among so many told subsumers of a filler that is not saturated yet.
    most_told_steps: usize = 48, [1];
    /// Beyond so many splits of one context, each further one is on a single hypothesis.
    most_splits: usize = 20_000, [0, 2];
    /// So many contexts are visited by one worker.
    least_visits_shared: usize = 128, [2];

    // The audit

    /// Of the neighbours of a context, a probe looks at so many.
    most_neighbours_probed: usize = 64, [1];
    /// A disjunction is no longer probed once that has taken so much work in one audit and shown nothing.
    most_probing_waste: usize = 2_000_000, [0, 40];
    /// That allowance shrinks with each such amount that all disjunctions together have wasted.
    probing_waste_step: usize = 4_000_000, [20];
    /// A context picks one option at a time for about so many, which gives the tightest bounds; then ever more at once.
    single_picks: usize = 6, [0];
    /// With more neighbours and constraints than this, an index of the neighbours is faster than a scan for each.
    index_neighbours_above: usize = 8, [0];
    /// How many others a neighbour is tried against for a merge.
    most_partners_tried: usize = 16, [1];
    /// The size of a context is bounded over up to so many links in a row,
    size_depth: usize = 4, [1];
    /// and so many links in all, for the walk is repeated for each context with an at-least.
    most_size_steps: usize = 128, [2];
    /// How many individuals a trial may make up for crowds.
    most_invented: usize = 256, [1];

    // Trials

    /// Merges can feed each other for long. A trial is abandoned after so many runs for each context and atom.
    most_trial_runs: usize = 300, [0];
    /// Clashes are traced to their picks until that has taken so much work for each run of the trial.
    tracing_per_run: usize = 400, [0];
    /// How many contexts around any other failure are searched for a pick to blame.
    most_searched_for_blame: usize = 256, [2];
    /// Lemmas, detours and roots set apart mend a trial in which up to so many options fail. More are for the tableau.
    few_options: usize = 8, [1000];
    /// Each link that a trial makes looks through its detours, so there are no more than this.
    most_detours: usize = 64, [0];
    /// After a failure, up to so many roots get contexts of their own.
    most_roots_apart: usize = 2000, [0];
    /// A trial is worth repeating if it took no more runs than this,
    slight_trial: usize = 5000, [0];
    /// and so many more for each anonymous context in its model.
    trial_runs_per_context: usize = 32, [1];
    /// Any trial is worth repeating if it failed in no more places than this.
    few_failures: usize = 8, [0];
    /// Trials with other guesses go on until so many in a row have gained little,
    most_stalls: usize = 2, [1];
    /// or so many if they have at least taught something,
    most_lessons: usize = 4, [1];
    /// or until there have been so many.
    most_trials: usize = 16, [1];
    /// How often a trial may fail to halve the failures among the individuals before the tableau takes over.
    most_consistency_stalls: usize = 3, [1];
    /// With more picks than this, a model of the individuals is made once, around all other trials.
    many_picks: usize = 1000, [5, 0];
    /// With more individuals than so many for each class, the classes are tried in the first model.
    individuals_per_class: usize = 2, [0];
    /// A trial of more runs than this is searched for a premise to share,
    costly_trial: usize = 4000, [1];
    /// among so many of the first facts that it gave to individuals.
    most_news: usize = 8, [1];
    /// So many of the best linked contexts are compared as premises.
    premises_compared: usize = 4, [1];
    /// A premise must save so many visits for each context of the graph.
    premise_saving: usize = 1, [0];
    /// Roots are tried alone until those that stayed open have taken so many runs for each context of the graph.
    most_waste_per_context: usize = 8, [0];
    /// So many models are intersected for the upper bounds of property values.
    most_models: usize = 3, [1];
    /// The tableau needs a test for each property and individual, so one such model is worth so many trials.
    most_trials_for_values: usize = 10, [1];

    // Taking turns

    /// The first turn of the trials is this much work, some hundredths of a second,
    first_turn: usize = 4_000_000, [1, 200];
    /// and the work of the lower bound, with that of its rules so many times over. That is about a trial of all
    /// classes, and a few more of what stays open.
    first_turn_per_rules: usize = 8, [0];
    /// A turn of the tableau is that of the trials divided by this, for its unit of work takes longer.
    tableau_turn_divisor: usize = 4, [1];
    /// Each round of turns is so many times as long as the last, which bounds the work that is cut short and lost.
    turn_growth: usize = 3, [2];

    // Questions

    /// A tableau is built for a module only if that has less than this share of the axioms.
    largest_module_percent: usize = 85, [101];
    /// Where the tableau is asked for instances before the bounds, it has so much work for each individual.
    work_per_instance: usize = 200, [0, 100_000];
    /// After so many questions about disjoint classes more are likely, and pay for groups and for a tableau.
    many_questions: usize = 16, [0];
    /// A common instance is sought for the classes of two blocks of this size,
    largest_block: usize = 1024, [2, 4, 8];
    /// and after a failure for blocks that are so many times smaller.
    block_divisor: usize = 4, [2];
    /// A size is given up once its groups have taken the saturation this much work,
    most_work_for_groups: usize = 10_000_000, [30];
    /// and one group once it has taken the tableau so much for each class.
    work_per_member: usize = 400, [1_000_000];
    /// If the groups leave more classes open than this, that is the host's fault.
    most_left: usize = 64, [1];
    /// A class that they have left open more often than this is asked about itself.
    most_times_left: usize = 7, [0];
    /// With more contexts than this for each root, a trial is cheaper than to find out which roots need none.
    contexts_per_root: usize = 256, [1];

    // Compiling for the tableau

    /// Hang each axiom on the facts that can violate it. Otherwise it is a disjunction on every node.
    absorption: bool = true, [];
    /// Unfold a definition in both directions where absorbing it would leave a disjunction.
    lazy_definitions: bool = true, [false];
    /// So many classes are made disjoint pair by pair. More are arranged in a tree of this degree, in linear space.
    most_disjoint_in_pairs: usize = 12, [2];

    // The tableau's search

    /// Go back to the last choice that a clash rests on, and not to the last of all.
    backjumping: bool = true, [];
    /// Turn each clash into a nogood, and where it holds of any element into a lemma.
    learning: bool = true, [false];
    /// Expand the negation of a fact that failed, where that is cheap.
    semantic_branching: bool = true, [false];
    /// Among disjuncts, try first the one that has failed least.
    least_failing_first: bool = true, [false];
    /// After so many clashes a search is *hard*: the clashes, and no longer the graph, set the order of choices.
    hard_after: usize = 40, [0];
    /// A hard search undoes up to so many choices that a clash does not rest on, to use its nogood sooner.
    longest_jump: usize = 100, [0];
    /// A search first starts over after this many clashes, and one more for each older node that may choose. The number
    /// then doubles.
    restart_after: usize = 200, [0];
    /// So many steps of arithmetic count as one clash for that.
    countings_per_clash: usize = 4, [1];
    /// Start with the order of choices that is otherwise the second.
    sweep_first: bool = false, [true];
    /// Each nogood slows propagation, so beyond this many the longer half goes.
    most_nogoods: usize = 4000, [2];
    /// A lemma is looked at on every node, and a long one seldom applies.
    longest_lemma: usize = 12, [1];
    /// A concept is looked up in so many of its latest lemmas.
    most_lemmas_per_concept: usize = 64, [1];
    /// Moving a derivation to another node is given up after so many of its steps.
    longest_derivation: usize = 2000, [4];

    // The tableau's graph

    /// Let any node block, and not only an ancestor.
    anywhere_blocking: bool = true, [];
    /// Beside those with the same key, so many of the latest nodes with the same filler are tried as blockers.
    most_blockers_scanned: usize = 24, [0];
    /// Until a test has made so many nodes it is *small*: it does all that needs no choice before its wishes, and lets
    /// parents meet existentials.
    small_test: usize = 256, [0];
    /// Breadth first finds a clash near the root soonest. Beyond so many nodes the graph grows depth first, which
    /// reaches the largest labels soonest, and those block most.
    most_nodes_breadth_first: usize = 2000, [0];
    /// Beyond so many nodes in one test, a node also adopts by choice from a blocker with another key. That saves
    /// nodes, and loosens the model.
    most_nodes_exact: usize = 10_000, [0];
    /// A first attempt at a proof then goes on making successors down to this depth only.
    near_depth: u32 = 2, [0, 1];
    /// With more edges than this, a node's `≤` is not queued twice.
    hub_degree: usize = 16, [0];

    // The tableau's counting

    /// `≥ n` makes its successors one by one up to this `n`. Beyond, the node counts by arithmetic.
    most_unrolled: u32 = 3, [1, 8];
    /// A `≤` tries merges among up to so many neighbours, and a node has up to so many `≤`, before arithmetic takes
    /// over.
    most_merged: usize = 5, [0, 64];
    /// A plain search does both with numbers up to this,
    plain_count: u32 = 16, [1];
    /// and once four starts have failed, up to this.
    later_plain_count: u32 = 128, [2];
    /// An integer problem of more rows than this is first tried greedily.
    few_rows: usize = 16, [0];
    /// Its awkward demands are met by single successors if they ask for no more than this,
    most_placed: u64 = 100, [0];
    /// and that takes no more steps than this.
    most_placing_steps: usize = 50_000, [3];
    /// With more refuted kinds of successor than this, a node looks for shorter refutations.
    few_refutations: usize = 8, [0];
    /// Up to so many told subsumers of each filler show which kinds of successor need no try.
    most_told: usize = 64, [0, 2];
    /// A hard test may start from the bare assertions if their graph has at most so many nodes.
    most_nodes_rebuilt: usize = 500, [0];
    /// Search is as fast as a matching for fewer different elements than this.
    least_matched: usize = 4, [2];
    /// A disjunction that amounts to an enumeration of so many members is treated as one.
    least_flattened: usize = 7, [2];

    // The tableau's tests

    /// Start a test from the model of the assertions.
    reuse_model: bool = true, [false];
    /// The nodes of finished tests stay in the graph, and block those of later ones, until there are this many.
    most_kept_nodes: usize = 400_000, [0, 12];
    /// A local attempt at a proof wakes no more nodes than this.
    most_woken_locally: usize = 64, [1];
    /// Wishes for many individuals can be in each other's way. After so many clashes they are tried one by one.
    most_failed_wishes: usize = 200, [0];
    /// How often the goals that the model's choices obstruct are tried with more of those withheld.
    most_repairs: usize = 6, [0, 1];
    /// A class is held against the models of other classes until so many have refuted nothing.
    most_fruitless_models: usize = 4, [1];
    /// A worker copies the model, which pays only if it has this many questions.
    questions_per_worker: usize = 24, [2];
}
