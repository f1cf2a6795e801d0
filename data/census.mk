# The commands that make each file of data/census/. `make census` runs them.
#
#   make census                             goes on from the files as they are
#   make census CENSUS=fresh                makes them from nothing, in another folder
#   make census RANGES=z14-s-height-1-30    makes one of them
#
# A run can be stopped and started again. It never takes a point or a curve from a file.

CENSUS ?= data/census
CATALOG ?= .venv/bin/torsion-catalog
GENERATORS ?= .venv/bin/python -m ingest.generators
RANGES ?= z10-index-1-22000 z10-height-1-100 z12-index-1-3441 z12-height-1-100 \
	z14-height-1-30 z14-s-height-1-30 z16-d1-height-1-50 z16-d2-height-1-50 \
	z10-height-101-4000-conductor z12-height-101-1000-conductor z14-fields z16-d2-fields

search = $(CATALOG) search $(RANGE) --out $(CENSUS)/$@.jsonl $(ARGS)
generators = $(GENERATORS) $(CENSUS)/$@.jsonl $(ARGS)

.PHONY: census-files $(RANGES)
.NOTPARALLEL:

census-files: $(RANGES)
$(RANGES): | $(CENSUS)

$(CENSUS):
	mkdir -p $@

z10-index-1-22000: RANGE = z10 --index 22000
z10-height-1-100: RANGE = z10 --height 100 --beyond-index 22000
z12-index-1-3441: RANGE = z12 --index 3441
z12-height-1-100: RANGE = z12 --height 100 --beyond-index 3441
z14-height-1-30: RANGE = z14 --height 30
z14-s-height-1-30: RANGE = z14-s --height 30
z16-d1-height-1-50: RANGE = z16-d1 --height 50
z16-d2-height-1-50: RANGE = z16-d2 --height 50
z10-height-101-4000-conductor: RANGE = z10 --height 101..4000 --beyond-index 22000 --conductor 1e13
z12-height-101-1000-conductor: RANGE = z12 --height 101..1000 --beyond-index 3441 --conductor 1e13
z14-fields: RANGE = z14 --count 1 --field=-6,-10,-13,-17,-26,26,29,31,-33,-34,34,35,-38,38,-41,-43,47,-51,53,-55,59,-61,-62,62,-66,-67,-69,-73,-82,82,83,85,-87,-89,89,-91,93,-94,94,-97
z16-d2-fields: RANGE = z16-d2 --count 1 --field=-2030,-3255,4945,8570

# Each file gets its upper bounds, its small points, its expected heights, and then its generators:
# first those that the root number promises, then the pairs that the bounds allow.
z10-index-1-22000 z10-height-1-100 z12-index-1-3441 z12-height-1-100:
	$(search) --effort 2 --bounds-only
	$(search) --effort 0
	$(generators) --work 0
	$(generators) --work 9000 --lowest 1 --highest 3800
	$(generators) --work 7000 --highest 1500
	$(generators) --work 15000 --lowest 1 --highest 700

z14-height-1-30 z14-s-height-1-30:
	$(search) --effort 2 --bounds-only
	$(search) --effort 1
	$(generators) --work 0
	$(generators) --work 32000 --highest 300
	$(generators) --work 130000 --lowest 1 --highest 160

z16-d1-height-1-50 z16-d2-height-1-50:
	$(search) --effort 1 --bounds-only
	$(search) --effort 0
	$(generators) --work 0
	$(generators) --work 15000 --highest 1400
	$(generators) --work 60000 --lowest 1 --highest 1450

z10-height-101-4000-conductor z12-height-101-1000-conductor:
	$(search) --effort 1

# Two of these discriminants take minutes to factor.
z14-fields z16-d2-fields:
	$(search) --effort 0 --seconds 900
