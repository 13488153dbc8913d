# Run from the top of the clone, as `make verified`. Everything is built in $(OUT).
OUT ?= ../../build/verified
PROOFS := Statement Check Forms Decimals Elimination Soundness Extract
PROGRAM := integers.ml checked.mli checked.ml reading.ml routing.ml hints.ml main.ml

$(OUT)/verified-checker: $(OUT)/checked.ml $(wildcard *.ml)
	cp *.ml $(OUT)
	cd $(OUT) && ocamlfind ocamlopt -inline 50 -package zarith,yojson -linkpkg $(PROGRAM) -o $(@F)

$(OUT)/checked.ml: $(PROOFS:=.v)
	@command -v coqc >/dev/null && ocamlfind query zarith yojson >/dev/null || { \
	  echo "This needs Coq, and OCaml with Zarith and Yojson. On Debian or Ubuntu, run:"; \
	  echo "  apt-get install coq ocaml-findlib libzarith-ocaml-dev libyojson-ocaml-dev"; exit 1; }
	mkdir -p $(OUT) && cp $^ $(OUT)
	cd $(OUT) && for name in $(PROOFS); do coqc -Q . Sparsecert $$name.v || exit 1; done
