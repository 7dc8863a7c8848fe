# Manual pages, installation and the source tarball.

BINDIR  ?= $(PREFIX)/bin
MANDIR  ?= $(PREFIX)/share/man
DATADIR ?= $(PREFIX)/share/schwarzbench
DOCDIR  ?= $(PREFIX)/share/doc/schwarzbench
SMPIDIR := $(BINDIR)/../$(SMPI_FOLDER)

MANUALS   := $(PROGRAMS:$(BUILD)/bin/%=$(BUILD)/man/%.1)
EXAMPLES  := $(wildcard machines/*.ini results/bern-2003/paper/*.jsonl)

# The pages, and the figures that they show.
DOCUMENTS  = README.md CHANGELOG.md LICENSE CITATION.cff $(call find,docs,%.md) \
             $(wildcard $(shell scripts/curated --shown))

.PHONY: man install uninstall dist

man: $(MANUALS)

$(BUILD)/man/%.1: $(BUILD)/bin/% man/%.in $(wildcard man/*.in) scripts/manual scripts/help-to-roff.awk
	@mkdir -p $(@D)
	$(show) MAN $@
	$(Q)scripts/manual $< $(VERSION) >$@

# `make ISA=avx2` and then `sudo make install` must install that build, although the second make
# knows neither its settings nor its modules. So install builds only if it has to.
SETTINGS       := ISA ISA_FLAGS CC MPICC CPPFLAGS CFLAGS LDFLAGS LDLIBS PAPI SMPI SMPICC SANITIZE
SETTINGS_GIVEN := $(strip $(foreach name,$(SETTINGS),$(findstring command,$(origin $(name)))))
OUT_OF_DATE = $(shell find Makefile mk common kernels solvers bench harness man $(EMBEDDED) \
                  $(PROGRAMS) $(MANUALS) -newer $(GENERATED)/complete 2>&1 | head -n 1)

# $(call staged,FOLDER): the folder below DESTDIR, as one word of the shell. A leading ~ is the
# home folder, also where the shell has left it alone.
staged = $(call quote,$(DESTDIR)$(if $(filter ~/%,$(firstword $1)),$(subst :~,$(HOME),:$1),$1))

# $(call copy_tree,FILES,FOLDER): the files keep their paths below the folder.
copy_tree = for file in $1; do \
                install -d $(call staged,$2)/"$$(dirname $$file)" && \
                install -m 644 $$file $(call staged,$2)/$$file || exit; done

# $(call remove_tree,FILES,FOLDER): also the folders that this leaves empty.
remove_tree = if cd $(call staged,$2) 2>/dev/null; then \
                  rm -f $1 && find "$$PWD" -depth -type d -empty -delete; fi

install: $(filter all,$(MAKECMDGOALS))
	@$(if $(SETTINGS_GIVEN)$(OUT_OF_DATE),$(MAKE) $(PARALLEL) all)
	$(Q)umask 022 && mkdir -p $(call staged,$(BINDIR)) $(call staged,$(MANDIR)/man1)
	$(Q)install -m 755 $(PROGRAMS) $(call staged,$(BINDIR))
	$(Q)install -m 644 $(MANUALS) $(call staged,$(MANDIR)/man1)
	$(Q)for file in $(addprefix $(BUILD)/$(SMPI_FOLDER)/,$(SMPI_NAMES)); do [ ! -f $$file ] || { \
	    install -d $(call staged,$(SMPIDIR)) && install -m 644 $$file $(call staged,$(SMPIDIR)); \
	    } || exit; done
	$(Q)$(call copy_tree,$(DOCUMENTS),$(DOCDIR))
	$(Q)$(call copy_tree,$(EXAMPLES),$(DATADIR))
	@echo "Installed the programs in" $(call staged,$(BINDIR))

uninstall:
	$(Q)rm -f $(foreach file,$(notdir $(PROGRAMS)),$(call staged,$(BINDIR))/$(file))
	$(Q)rm -f $(foreach file,$(notdir $(MANUALS)),$(call staged,$(MANDIR))/man1/$(file))
	$(Q)$(call remove_tree,$(SMPI_NAMES),$(SMPIDIR))
	$(Q)$(call remove_tree,$(DOCUMENTS),$(DOCDIR))
	$(Q)$(call remove_tree,$(EXAMPLES),$(DATADIR))
	@echo "Removed the programs from" $(call staged,$(BINDIR))

TARBALL ?= schwarzbench-$(VERSION).tar.gz

dist:
	@scripts/dist schwarzbench-$(VERSION) $(call quote,$(TARBALL))
