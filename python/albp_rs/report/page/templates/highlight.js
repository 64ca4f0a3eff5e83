// Pointing at a task lights it everywhere. A click keeps it lit while the reader scrolls.
(() => {
  let pinned = null;
  const taskAt = (event) => event.target.closest("[data-task]")?.dataset.task ?? null;
  const light = (task) => {
    for (const element of document.querySelectorAll(".lit")) element.classList.remove("lit");
    for (const key of [task, pinned].filter((each) => each !== null)) {
      const parts = document.querySelectorAll(`[data-task="${key}"], [data-ends~="${key}"]`);
      for (const element of parts) element.classList.add("lit");
    }
  };
  document.addEventListener("mouseover", (event) => light(taskAt(event)));
  document.addEventListener("click", (event) => {
    const task = taskAt(event);
    pinned = task === pinned ? null : task;
    light(task);
    const frame = document.querySelector(".large");
    const node = frame?.querySelector(`[data-task="${task}"]`);
    if (node && !frame.contains(event.target)) {
      const [box, window] = [node, frame].map((each) => each.getBoundingClientRect());
      frame.scrollBy(box.x - window.x - window.width / 2, box.y - window.y - window.height / 2);
    }
  });
})();
