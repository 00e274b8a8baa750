// The seconds from each move of a slider until the frame that shows it has been painted.
async (figure) => {
    const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    const delays = [];
    for (const slider of figure.querySelectorAll("input")) {
        for (let i = 0; i < 20; i++) {
            await painted();
            const start = performance.now();
            slider.value = Math.round(i / 19 * slider.max);
            slider.dispatchEvent(new Event("input", { bubbles: true }));
            await painted();
            delays.push((performance.now() - start) / 1000);
        }
    }
    return delays;
}
