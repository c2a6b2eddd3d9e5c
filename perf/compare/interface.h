// What this program needs of the C interface in flash1-dev/matching-engine-benchmark, and of its workload files.
#pragma once

#include <cstdint>

enum MessageType : uint8_t { NewOrder, Cancel, Modify };
enum ReportType : uint8_t { OrderAck, Trade, CancelAck, ModifyAck, CancelReject, ModifyReject };

// A new order. A modify ends after the side, and a cancel after the sequence.
struct Request {
    uint64_t id, sequence;
    int64_t ticks;
    uint32_t quantity;
    uint8_t side, is_immediate;
};

struct Message {
    MessageType type;
    Request request;
};

struct Report {
    ReportType type;
    uint8_t side;
    uint64_t sequence, id;
    int64_t ticks;
    uint32_t quantity;
    uint64_t maker_id, taker_id, unused;
};

struct Transport {
    void* create;
    int (*push)(void* sink, const Report* report);
    void* drain;
    void (*flush)(void* sink);
    void* destroy;
};

constexpr uint64_t workload_magic = 0x4D4542575F303031;

struct WorkloadHeader {
    uint64_t magic;
    uint32_t version, count;
};

struct WorkloadRecord {
    MessageType type;
    uint8_t side, is_immediate;
    uint32_t quantity;
    uint64_t sequence, id;
    int64_t ticks, unused;
};

static_assert(sizeof(Request) == 32 && sizeof(Message) == 40 && sizeof(Report) == 64 && sizeof(WorkloadRecord) == 40);
