// The usual words for the two sides. A log's other words are learnt from the frames after them.
#include "input/text/sides.h"

#include "input/text/scan.h"

side_word side_of_word(const char *word, size_t length) {
    static const struct {
        side_word meaning;
        const char *words;
    } lists[] = {
        {{SIDE_OUT, WORD_VERB},
         "tx txd sent send sending sends sendto sendmsg snd transmit transmitted transmitting "
         "outgoing outbound resend resending resent "},
        {{SIDE_IN, WORD_VERB},
         "rx rxd recv recvd recvfrom recvmsg rcv rcvd received receive receiving recieved "
         "incoming inbound "},
        {{SIDE_OUT, WORD_WEAK_VERB}, "write wrote writing written writev out "},
        {{SIDE_IN, WORD_WEAK_VERB}, "read readv got "},
        {{SIDE_OUT, WORD_NOUN}, "request req query command cmd "},
        {{SIDE_IN, WORD_NOUN}, "reply response resp answer "},
        {{SIDE_OUT, WORD_PREPOSITION}, "to "},
        {{SIDE_IN, WORD_PREPOSITION}, "from in "},
    };
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (is_among(word, length, lists[i].words)) {
            return lists[i].meaning;
        }
    }
    return (side_word){SIDE_NONE, WORD_NONE};
}
