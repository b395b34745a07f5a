# Weigh, sparsify, verify and compare some graphs. Copy this file and change the settings, or:
#   make -f experiments.mk -j2 DATA=my_graphs NAMES='roads web' EPSILON=0.2

MOTIFSPARSE ?= motifsparse
DATA ?= sample_graphs
OUT ?= out/experiments
NAMES ?= communities directed groups
EPSILON ?= 0.3
COMPARE ?= --keep 0.15 0.3 0.5 --seeds 2

# How to read $(DATA)/NAME.txt, if not as an undirected graph whose triangles matter.
FLAGS_directed ?= --motif ffl
FLAGS_groups ?= --hypergraph

# A hypergraph's hyperedges are their own instances, so there is nothing to weigh.
GRAPHS := $(foreach name,$(NAMES),$(if $(filter --hypergraph,$(FLAGS_$(name))),,$(name)))

.PHONY: all always
.DELETE_ON_ERROR:
.PRECIOUS: $(OUT)/%.small.tsv $(foreach step,weigh sparsify compare,$(OUT)/%.$(step).flags)

all: $(GRAPHS:%=$(OUT)/%.weights.tsv) $(NAMES:%=$(OUT)/%.verified.html) $(NAMES:%=$(OUT)/%.compare.png)

$(OUT)/%.weights.tsv: $(DATA)/%.txt $(OUT)/%.weigh.flags
	$(MOTIFSPARSE) weigh $< $(FLAGS_$*) -q -o $@

$(OUT)/%.small.tsv: $(DATA)/%.txt $(OUT)/%.sparsify.flags
	$(MOTIFSPARSE) sparsify $< $(FLAGS_$*) --epsilon $(EPSILON) -q -o $@

# A cut over EPSILON is exit code 1, which stops the pipeline.
$(OUT)/%.verified.txt $(OUT)/%.verified.html: $(DATA)/%.txt $(OUT)/%.small.tsv
	$(MOTIFSPARSE) verify-cuts $^ $(FLAGS_$*) --epsilon $(EPSILON) -q \
		-o $(OUT)/$*.verified.txt --report $(OUT)/$*.verified.html

$(OUT)/%.compare.tsv $(OUT)/%.compare.png: $(DATA)/%.txt $(OUT)/%.compare.flags
	$(MOTIFSPARSE) compare $< $(FLAGS_$*) $(COMPARE) -q \
		-o $(OUT)/$*.compare.tsv --plot $(OUT)/$*.compare.png

# A .flags file is rewritten only when a step's settings change, which then repeats that step.
remember = @mkdir -p $(@D); echo "$1" | cmp -s - $@ || echo "$1" > $@

$(OUT)/%.weigh.flags: always
	$(call remember,$(FLAGS_$*))

$(OUT)/%.sparsify.flags: always
	$(call remember,$(FLAGS_$*) $(EPSILON))

$(OUT)/%.compare.flags: always
	$(call remember,$(FLAGS_$*) $(COMPARE))
