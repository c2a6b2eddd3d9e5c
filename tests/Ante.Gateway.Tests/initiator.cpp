// A QuickFIX C++ initiator for InteropTests. It sends each line of its input as a message, with | between the fields, and prints all
// that crosses the wire ("in", "out") and each application message that passed its validation ("app").
#include <algorithm>
#include <fstream>
#include <iostream>
#include <mutex>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>
#include <sys/time.h>

// QuickFIX reads the time from here, so the number in this file moves its clock by that many seconds.
static const char* shiftFile = "";

extern "C" int gettimeofday(timeval* now, void*) noexcept {
    long shift = 0;
    std::ifstream(shiftFile) >> shift;
    timespec real;
    clock_gettime(CLOCK_REALTIME, &real);
    now->tv_sec = real.tv_sec + shift;
    now->tv_usec = real.tv_nsec / 1000;
    return 0;
}

extern "C" time_t time(time_t* result) noexcept {
    timeval now;
    gettimeofday(&now, nullptr);
    return result ? *result = now.tv_sec : now.tv_sec;
}

namespace {

void print(const char* kind, std::string text) {
    static std::mutex lines;
    std::replace(text.begin(), text.end(), '\x01', '|');
    std::lock_guard<std::mutex> held(lines);
    std::cout << kind << ' ' << text << std::endl;
}

class Printer : public FIX::Log, public FIX::LogFactory {
    FIX::Log* create() override { return this; }
    FIX::Log* create(const FIX::SessionID&) override { return this; }
    void destroy(FIX::Log*) override {}
    void clear() override {}
    void backup() override {}
    void onIncoming(const std::string& message) override { print("in", message); }
    void onOutgoing(const std::string& message) override { print("out", message); }
    void onEvent(const std::string& text) override { print("event", text); }
};

class Member : public FIX::NullApplication {
public:
    explicit Member(std::string password) : password_(std::move(password)) {}

private:
    void onLogon(const FIX::SessionID&) override { print("ready", ""); }

    void toAdmin(FIX::Message& message, const FIX::SessionID& session) override {
        if (message.getHeader().getField(FIX::FIELD::MsgType) != FIX::MsgType_Logon) return;
        message.setField(FIX::FIELD::Username, session.getSenderCompID());
        message.setField(FIX::FIELD::Password, password_);
    }

    void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override { print("app", message.toString()); }

    std::string password_;
};

}  // namespace

int main(int count, char** arguments) {
    if (count != 2 && count != 3) {
        std::cerr << "usage: initiator SETTINGS [SHIFT-FILE]\n";
        return 2;
    }

    if (count == 3) shiftFile = arguments[2];
    FIX::SessionSettings settings(arguments[1]);
    const FIX::SessionID session = *settings.getSessions().begin();
    const FIX::DataDictionary dictionary(settings.get(session).getString("DataDictionary"));
    Member member(settings.get(session).getString("Password"));
    FIX::FileStoreFactory store(settings);
    Printer printer;
    FIX::SocketInitiator initiator(member, store, settings, printer);
    initiator.start();

    for (std::string line; std::getline(std::cin, line);) {
        line = "8=FIX.4.4|9=0|" + line + "|10=000|";
        std::replace(line.begin(), line.end(), '|', '\x01');
        FIX::Message message(line, dictionary, false);
        FIX::Session::sendToTarget(message, session);
    }

    initiator.stop();
}
