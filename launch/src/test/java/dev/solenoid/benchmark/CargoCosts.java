package dev.solenoid.benchmark;

import java.io.IOException;

/** What a scalar and some tracers add to the set-up and solve of their flow, on one rank. */
final class CargoCosts {
  private CargoCosts() {}

  static void run(int repeats) throws IOException, InterruptedException {
    Contestants contestants = new Contestants();
    Samples plain = new Samples();
    Samples heated = new Samples();
    Samples traced = new Samples();
    for (int round = 0; round < repeats; round++) {
      plain.add(contestants.solenoid("channel-8k", "--refine=1", "--ranks=1"));
      heated.add(
          contestants.solenoid(
              "channel-8k",
              "--refine=1",
              "--ranks=1",
              "--set=scalars.T={diffusivity='0.2 * 0.41 / 100',boundary={inlet.value=0,cylinder.value=1}}"));
      traced.add(
          contestants.solenoid(
              "channel-8k", "--ranks=1", "--set=particles.p={from='inlet',count=10000}"));
    }
    Benchmark.header(
        "what is carried",
        "the flow's s",
        "its own s",
        "ratio",
        "the flow's peak resident GB",
        "what it adds",
        "ratio");
    double flow = Samples.median(plain.seconds());
    double own = Samples.median(heated.seconds()) - flow;
    double resident = plain.median("/resident") / 1e9;
    double added = heated.median("/resident") / 1e9 - resident;
    Benchmark.print(
        "| a scalar | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f |",
        flow, own, own / flow, resident, added, added / resident);
    double tracing = traced.median("/seconds/particles");
    Benchmark.print(
        "| 10,000 tracers | %.2f | %.2f | %.2f | | | |",
        Samples.median(traced.seconds()), tracing, tracing / Samples.median(traced.seconds()));
  }
}
