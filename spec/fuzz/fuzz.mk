# make fuzz       each parser in turn under libFuzzer, ASan and UBSan (FUZZ=NAME for one)
#
# Target NAME is spec/fuzz/NAME.c, with NAME.dict and seeds/NAME/. Its corpus grows in
# build/fuzz/corpus/NAME/, and an input that fails is kept as build/fuzz/NAME-KIND-HASH.
# To see it fail again, give that file to the program build/fuzz/NAME.

FUZZ ?= graph6 edge_list bracket scene dxf pdf svg
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_FLAGS ?=

FUZZ_BUILD = $(BUILD)/fuzz
FUZZ_CFLAGS = -O1 -g -fno-omit-frame-pointer -fsanitize=fuzzer,address,undefined \
	-fno-sanitize-recover=all
fuzz_objects = $(patsubst %.c,$(FUZZ_BUILD)/%.o,$(wildcard $(addsuffix .c,$(1))))
FUZZ_COMMON = $(call fuzz_objects,spec/fuzz/driver csrc/base/*)
FUZZ_PROGRAMS = $(addprefix $(FUZZ_BUILD)/,graph6 edge_list bracket scene dxf pdf svg)

.PHONY: fuzz

fuzz: $(addprefix $(FUZZ_BUILD)/,$(FUZZ))
	@for name in $(FUZZ); do \
	  mkdir -p $(FUZZ_BUILD)/corpus/$$name && \
	  $(FUZZ_BUILD)/$$name -max_total_time=$(FUZZ_SECONDS) -timeout=10 -malloc_limit_mb=256 \
	    -dict=spec/fuzz/$$name.dict -artifact_prefix=$(FUZZ_BUILD)/$$name- -print_final_stats=1 \
	    $(FUZZ_FLAGS) $(FUZZ_BUILD)/corpus/$$name spec/fuzz/seeds/$$name || exit; \
	done

$(FUZZ_BUILD)/graph6 $(FUZZ_BUILD)/edge_list: \
	$(call fuzz_objects,$(addprefix csrc/rigidity/,formats edge_list edge_table graph))
$(FUZZ_BUILD)/bracket: $(call fuzz_objects,$(addprefix csrc/bracket/,parse polynomial sum write))
$(FUZZ_BUILD)/scene: $(call fuzz_objects,spec/fuzz/numbers csrc/scene/*)
$(FUZZ_BUILD)/dxf: $(call fuzz_objects,spec/fuzz/numbers $(addprefix csrc/reconstruction/,dxf/* stroke/* sheet/* views/*))
$(FUZZ_BUILD)/pdf $(FUZZ_BUILD)/svg: $(call fuzz_objects,spec/fuzz/numbers \
	$(addprefix csrc/reconstruction/,print/* sheet/* stroke/* views/* dxf/encoding dxf/tags))

$(FUZZ_PROGRAMS): $(FUZZ_BUILD)/%: $(FUZZ_BUILD)/spec/fuzz/%.o $(FUZZ_COMMON)
	$(call BRIEFLY,LINK,$@) $(FUZZ_CC) $(FUZZ_CFLAGS) $^ $(LIBS) -o $@

# Tracing comparisons finds a parser's words, but in geometry it only costs time.
$(addprefix $(FUZZ_BUILD)/csrc/reconstruction/,stroke/%.o sheet/%.o views/%.o): \
	FUZZ_CFLAGS += -fno-sanitize-coverage=trace-cmp

$(FUZZ_BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(call BRIEFLY,CC,$<) $(FUZZ_CC) $(KIKU_CFLAGS) $(FUZZ_CFLAGS) -MMD -MP -c $< -o $@

-include $(wildcard $(FUZZ_BUILD)/*/*/*.d $(FUZZ_BUILD)/*/*/*/*.d)
