// Receives one point-cloud server's datagrams, as docs/udp.md describes them. POSIX sockets.
//
//     g++ -std=c++17 -O2 udp_client.cpp -o udp_client && ./udp_client 127.0.0.1 11001
#include <arpa/inet.h>
#include <sys/socket.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <set>
#include <vector>

struct Point {
    float x, y, z;  // metres
    uint8_t r, g, b;
};

static uint16_t u16(const uint8_t* at) { return at[0] | at[1] << 8; }
static uint32_t u32(const uint8_t* at) { return u16(at) | uint32_t(u16(at + 2)) << 16; }
static uint8_t widen(unsigned five_bits) { return (five_bits & 31) << 3 | (five_bits & 31) >> 2; }

// A team's own code goes here.
static void use(uint32_t frame, const std::vector<Point>& points, bool is_whole) {
    double x = 0, y = 0, z = 0, r = 0, b = 0, n = points.empty() ? 1 : points.size();
    for (const Point& p : points) x += p.x, y += p.y, z += p.z, r += p.r, b += p.b;
    std::printf("frame %u: %zu points (%s), mean %.3f %.3f %.3f m, red %.0f, blue %.0f\n", frame,
                points.size(), is_whole ? "whole" : "partial", x / n, y / n, z / n, r / n, b / n);
    std::fflush(stdout);
}

int main(int argc, char** argv) {
    sockaddr_in address{};
    if (argc != 3 || inet_pton(AF_INET, argv[1], &address.sin_addr) != 1) {
        std::fprintf(stderr, "usage: %s IP PORT\n", argv[0]);
        return 2;
    }
    address.sin_family = AF_INET;
    address.sin_port = htons(std::atoi(argv[2]));
    const int fd = socket(AF_INET, SOCK_DGRAM, 0), yes = 1;
    if (IN_MULTICAST(ntohl(address.sin_addr.s_addr))) {
        const ip_mreq group{address.sin_addr, {INADDR_ANY}};
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
        if (setsockopt(fd, IPPROTO_IP, IP_ADD_MEMBERSHIP, &group, sizeof group)) std::perror("join");
    }
    if (bind(fd, reinterpret_cast<sockaddr*>(&address), sizeof address)) return std::perror("bind"), 1;
    std::fprintf(stderr, "listening\n");

    std::vector<Point> points;
    std::set<uint16_t> parts;
    uint32_t session = 0, frame = 0;
    bool is_open = false;
    uint8_t data[2048];
    for (ssize_t size; (size = recv(fd, data, sizeof data, 0)) >= 0;) {
        if (size < 40 || std::memcmp(data, "RTVP\x01", 5)) continue;
        const uint32_t part = u16(data + 16), count = u16(data + 18), total = u32(data + 20);
        if (part >= count || size != 40 + 8 * ((int64_t(total) + count - 1 - part) / count)) continue;

        if (u32(data + 8) != session || int32_t(u32(data + 12) - frame) > 0) {
            if (is_open) use(frame, points, false);
            session = u32(data + 8), frame = u32(data + 12), is_open = true;
            points.clear(), parts.clear();
        }
        if (!is_open || u32(data + 12) != frame || !parts.insert(part).second) continue;

        for (const uint8_t* at = data + 40; at < data + size; at += 8) {
            const unsigned rgb = u16(at + 6);
            points.push_back({int16_t(u16(at)) / 1000.f, int16_t(u16(at + 2)) / 1000.f,
                              int16_t(u16(at + 4)) / 1000.f, widen(rgb >> 10), widen(rgb >> 5), widen(rgb)});
        }
        if (parts.size() == count) use(frame, points, true), is_open = false;
    }
}
