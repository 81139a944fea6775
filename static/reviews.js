// Comments and verdicts. A page may include this twice, and gets its listeners once.
(() => {
  if ("reviews" in document.documentElement.dataset) return;
  document.documentElement.dataset.reviews = "";

  const legList = () => document.querySelector(".new-comment select");
  const point = (key) => {
    for (const leg of document.querySelectorAll(".diagram [data-leg]")) {
      leg.classList.toggle("pointed", leg.dataset.leg === key);
    }
  };

  // A click on a leg of the diagram starts a comment on it.
  document.addEventListener("click", ({ target }) => {
    const key = target.closest(".diagram [data-leg]")?.dataset.leg;
    const list = legList();
    if (!key || ![...(list?.options ?? [])].some((option) => option.value === key)) return;
    list.value = key;
    list.dispatchEvent(new Event("input", { bubbles: true }));
    point(key);
    list.form.elements.text.focus();
  });
  document.addEventListener("change", ({ target }) => target === legList() && point(target.value));
  for (const type of ["mouseover", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (legList()) point(target.closest("[data-about]")?.dataset.about ?? legList().value);
    });
  }

  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.isComposing || !target.matches(".talk textarea, #verdict-note")) return;
    if (key === "Escape") {
      // Out of the text, so that single keys work again, but not out of the form.
      target.form.tabIndex = -1;
      target.form.focus();
    }
    if (key === "Enter" && (event.ctrlKey || event.metaKey)) target.form.requestSubmit();
  });

  // What is typed and not yet sent waits in this tab, for when its form is shown again.
  const draftKey = (form) => `kouro-draft ${document.body.dataset.user} ${form.dataset.draft}`;
  const typedIn = (form) => [...form.querySelectorAll("textarea, select, [type=text], [type=radio]")];

  function keepDraft(form) {
    const fields = typedIn(form).filter((field) => field.type !== "radio" || field.checked);
    const blank = form.elements.text && !form.elements.text.value.trim();
    if (blank) return dropDraft(form);
    sessionStorage.setItem(draftKey(form), JSON.stringify(fields.map(({ name, value }) => [name, value])));
  }

  function dropDraft(form) {
    sessionStorage.removeItem(draftKey(form));
    form.querySelector(".unsent").hidden = true;
  }

  const seen = new WeakSet();
  function restoreDrafts() {
    for (const form of document.querySelectorAll("form[data-draft]")) {
      if (seen.has(form)) continue;
      seen.add(form);
      const draft = new Map(JSON.parse(sessionStorage.getItem(draftKey(form))));
      if (form.querySelector(".error")) keepDraft(form);
      else if (draft.size && typedIn(form).length) {
        for (const field of typedIn(form)) {
          if (field.type === "radio") field.checked = field.value === draft.get(field.name);
          else field.value = draft.get(field.name) ?? field.value;
          // An edit may have taken the leg away.
          if (field.selectedIndex < 0) field.selectedIndex = 0;
        }
        form.querySelector(".unsent").hidden = false;
      }
    }
  }

  document.addEventListener("input", ({ target }) => target.form?.dataset.draft && keepDraft(target.form));
  document.addEventListener("submit", ({ target }) => {
    if (target.matches("[data-draft]:not([hx-post])")) dropDraft(target);
  });
  document.addEventListener("htmx:after:request", ({ detail: { ctx } }) => {
    if (ctx.sourceElement.matches("[data-draft]") && ctx.response.status === 200) dropDraft(ctx.sourceElement);
  });
  document.addEventListener("htmx:after:swap", restoreDrafts);
  restoreDrafts();

  // The rest is for the page that steps through a depot.
  const singleKeys = document.getElementById("single-keys");
  if (!singleKeys) return;
  singleKeys.checked = localStorage.getItem("kouro-single-keys") !== "off";
  singleKeys.addEventListener("change", () => {
    localStorage.setItem("kouro-single-keys", singleKeys.checked ? "on" : "off");
  });

  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("textarea, select, input[type=text]");
    const held = event.ctrlKey || event.metaKey || event.altKey;
    // A key that is held down must not judge one duty after another.
    if (!singleKeys.checked || typing || held || event.repeat) return;
    const key = event.key.toLowerCase();
    if (key.startsWith("arrow") && event.target.matches("[type=radio]")) return;
    const field = { m: ".new-comment textarea", n: "#verdict-note" }[key];
    const control = document.querySelector(field ?? `[data-key~="${CSS.escape(key)}"]`);
    if (!control?.getClientRects().length) return;
    event.preventDefault();
    control.focus({ preventScroll: !field });
    if (!field) control.click();
  });

  // A verdict leads on to the next duty, which would leave a half-written comment unsent.
  addEventListener("beforeunload", (event) => {
    if ([...document.querySelectorAll(".talk textarea")].some((box) => box.value.trim())) {
      event.preventDefault();
    }
  });

  const showCurrent = () => {
    const current = document.querySelector("#depot-duties [aria-current]");
    const list = current.closest("ol");
    list.scrollTo(current.offsetLeft - list.clientWidth / 2, current.offsetTop - list.clientHeight / 2);
  };
  showCurrent();
  document.addEventListener("htmx:after:swap", showCurrent);
})();
