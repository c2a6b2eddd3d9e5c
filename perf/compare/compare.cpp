// Runs matching engines in turn on one workload, on one thread, into the same in-memory sink.
// It is C++ because a sink in managed code would cost more for each report than the engines do.
#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <span>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "interface.h"

namespace {

constexpr auto usage = "usage: compare [--rounds N] [--sha256 HASH] WORKLOAD LIBRARY...\n"
                       "Exits with 1 unless every library's reports have that hash, or without one the same hash.";

struct Sink {
    Report* next;
    Report* end;
};

// What a run leaves for its parent.
struct Result {
    double seconds;
    int64_t best_bid, best_ask;
    uint64_t bid_depth, ask_depth, checksum;
    char sha256[65];

    auto book() const { return std::tie(best_bid, best_ask, bid_depth, ask_depth); }
};

int push(void* handle, const Report* report) {
    auto sink = static_cast<Sink*>(handle);
    if (sink->next == sink->end) {
        std::fputs("compare: the sink is full: it holds two reports a message\n", stderr);
        _exit(1);
    }

    // Field by field: a wide load of what was just stored in narrow pieces would stall every engine alike, and hide their differences.
    const volatile Report* from = report;
    *sink->next++ = {from->type, from->side, from->sequence, from->id, from->ticks, from->quantity, from->maker_id, from->taker_id, 0};
    return 1;
}

template <class T>
T* map(size_t count, int sharing) {
    auto memory = mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
    return memory != MAP_FAILED ? static_cast<T*>(memory) : throw std::runtime_error("out of memory");
}

std::vector<Message> read_workload(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    WorkloadHeader header{};
    if (!file.read(reinterpret_cast<char*>(&header), sizeof header) || header.magic != workload_magic || header.version != 1)
        throw std::runtime_error(path + " is missing, or is not a workload file of version 1");

    std::vector<Message> messages;
    for (WorkloadRecord r; messages.size() < header.count && file.read(reinterpret_cast<char*>(&r), sizeof r);)
        messages.push_back({r.type, {r.id, r.sequence, r.ticks, r.quantity, r.side, r.is_immediate}});
    if (messages.empty() || messages.size() < header.count)
        throw std::runtime_error(path + " is cut short");
    return messages;
}

// The benchmark's canonical form: a line a report, by message and then by type, with no newline after the last.
void write_canonical(std::span<Report> reports, FILE* out) {
    std::ranges::stable_sort(reports, {}, [](const Report& r) { return std::pair(r.sequence, r.type); });
    for (const auto& r : reports) {
        std::fprintf(out, "%s%d,%" PRIu64, &r == reports.data() ? "" : "\n", r.type, r.sequence);
        if (r.type == Trade)
            std::fprintf(out, ",%" PRId64 ",%u,%" PRIu64 ",%" PRIu64, r.ticks, r.quantity, r.maker_id, r.taker_id);
        else if (r.type == CancelReject || r.type == ModifyReject)
            std::fprintf(out, ",%" PRIu64, r.id);
        else
            std::fprintf(out, ",%d,%" PRIu64 ",%" PRId64, r.side, r.id, r.ticks);
        if (r.type == OrderAck || r.type == ModifyAck)
            std::fprintf(out, ",%u", r.quantity);
    }
}

void hash(std::span<Report> reports, char (&sha256)[65]) {
    auto text = std::tmpfile();
    if (!text)
        throw std::runtime_error("cannot make a temporary file");
    write_canonical(reports, text);
    std::rewind(text);
    dup2(fileno(text), STDIN_FILENO);
    auto sum = popen("sha256sum", "r");
    if (!sum || !std::fgets(sha256, sizeof sha256, sum) || pclose(sum) != 0)
        throw std::runtime_error("sha256sum failed");
}

uint64_t checksum(std::span<const Report> reports) {
    uint64_t sum = 0;
    for (const auto& r : reports)
        sum = sum * 1'000'003 + r.type + r.side + r.sequence + r.id + r.ticks + r.quantity + r.maker_id + r.taker_id;
    return sum;
}

template <class Function>
Function* find(void* library, const char* name) {
    auto symbol = dlsym(library, name);
    return symbol ? reinterpret_cast<Function*>(symbol) : throw std::runtime_error(std::string("the library has no ") + name);
}

// Under a hypervisor a page's first touch costs microseconds, even in a populated mapping. That must not count against an engine.
void touch(std::span<const Message> messages, std::span<Report> reports) {
    std::ranges::fill(reports, Report{});
    for (const volatile auto& message : messages)
        static_cast<void>(+message.type);
}

Result run(const std::string& path, std::span<const Message> messages, bool wants_hash) {
    auto library = dlopen((path.find('/') == path.npos ? "./" + path : path).c_str(), RTLD_NOW);
    if (!library)
        throw std::runtime_error(dlerror());

    using Handler = void(const Request*);
    auto on_batch = reinterpret_cast<void (*)(const Message*, uint32_t)>(dlsym(library, "engine_on_batch"));
    auto on_new_order = find<Handler>(library, "engine_on_new_order");
    auto on_cancel = find<Handler>(library, "engine_on_cancel");
    auto on_modify = find<Handler>(library, "engine_on_modify");
    auto flush = find<void()>(library, "engine_flush");
    auto capacity = 2 * messages.size() + 1024;
    auto reports = map<Report>(capacity, MAP_PRIVATE);
    Sink sink{reports, reports + capacity};
    touch(messages, {sink.next, sink.end});
    const Transport transport{nullptr, push, nullptr, [](void*) {}, nullptr};
    find<void(uint64_t, const Transport*, void*)>(library, "engine_init")(getpid(), &transport, &sink);

    auto start = std::chrono::steady_clock::now();
    if (on_batch) {
        on_batch(messages.data(), messages.size());
    } else {
        for (const auto& message : messages) {
            if (message.type == NewOrder)
                on_new_order(&message.request);
            else if (message.type == Cancel)
                on_cancel(&message.request);
            else
                on_modify(&message.request);
        }
    }
    flush();

    Result result{};
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    result.checksum = checksum({reports, sink.next});
    if (wants_hash) {
        auto depth_at = find<uint64_t(int64_t, uint8_t)>(library, "engine_query_depth_at");
        result.best_bid = find<int64_t()>(library, "engine_query_best_bid")();
        result.best_ask = find<int64_t()>(library, "engine_query_best_ask")();
        result.bid_depth = depth_at(result.best_bid, 0);
        result.ask_depth = depth_at(result.best_ask, 1);
        hash({reports, sink.next}, result.sha256);
    }
    return result;
}

// A process for each run, so that no engine inherits a heap or warm tables from an earlier one.
Result run_apart(const std::string& path, std::span<const Message> messages, bool wants_hash) {
    static auto shared = map<Result>(1, MAP_SHARED);
    auto child = fork();
    if (child == 0) {
        try {
            *shared = run(path, messages, wants_hash);
            _exit(0);
        } catch (const std::exception& failure) {
            std::fprintf(stderr, "compare: %s\n", failure.what());
            _exit(1);
        }
    }

    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0 ? *shared : throw std::runtime_error(path + " did not finish");
}

double median_seconds(std::vector<Result> results) {
    std::ranges::sort(results, {}, &Result::seconds);
    return results[results.size() / 2].seconds;
}

int compare(const std::string& workload, std::span<const std::string> libraries, int rounds, std::string sha256) {
    auto messages = read_workload(workload);
    std::vector<std::vector<Result>> results(libraries.size());
    for (int round = 0; round < rounds; round++) {
        for (size_t i = 0; i < libraries.size(); i++)
            results[i].push_back(run_apart(libraries[i], messages, round == 0));
    }

    if (sha256.empty())
        sha256 = results[0][0].sha256;
    std::printf("%s: %zu messages, medians of %d, sha256 %s\n", workload.c_str(), messages.size(), rounds, sha256.c_str());
    std::printf("%8s %8s %14s  %-7s %s\n", "M/s", "ns", "first is", "output", "library");
    auto are_all_right = true;
    for (size_t i = 0; i < libraries.size(); i++) {
        const auto& first = results[i][0];
        auto is_right = sha256 == first.sha256
            && std::ranges::all_of(results[i], [&](const Result& result) { return result.checksum == first.checksum; });
        auto seconds = median_seconds(results[i]);
        std::printf("%8.2f %8.1f %8.2f times  %-7s %s\n", messages.size() / seconds / 1e6, seconds * 1e9 / messages.size(),
                    seconds / median_seconds(results[0]), is_right ? "right" : "WRONG", libraries[i].c_str());
        if (first.book() != results[0][0].book())
            std::printf("its best prices or their depths at the end differ from the first library's\n");
        are_all_right &= is_right && first.book() == results[0][0].book();
    }
    return are_all_right ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) try {
    std::vector<std::string> files;
    std::string sha256;
    int rounds = 5;
    for (int i = 1; i < argc; i++) {
        if (std::strcmp(argv[i], "--rounds") == 0 && i + 1 < argc)
            rounds = std::atoi(argv[++i]);
        else if (std::strcmp(argv[i], "--sha256") == 0 && i + 1 < argc)
            sha256 = argv[++i];
        else
            files.push_back(argv[i]);
    }

    if (files.size() < 2 || rounds < 1)
        throw std::runtime_error(usage);
    return compare(files[0], std::span(files).subspan(1), rounds, sha256);
} catch (const std::exception& failure) {
    std::fprintf(stderr, "compare: %s\n", failure.what());
    return 2;
}
